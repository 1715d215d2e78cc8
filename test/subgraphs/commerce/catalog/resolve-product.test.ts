import { describe, expect, test } from 'vitest';
import { discountPercentage, isOnSale } from '../../../../subgraphs/commerce/catalog/prices.js';
import { resolveProduct } from '../../../../subgraphs/commerce/catalog/resolve-product.js';

const variantsOf = (byId) =>
  Object.fromEntries(Object.entries(byId).map(([id, attributes]) => [id, { attributes }]));
const resolve = (attributes, variants = {}) =>
  resolveProduct('p', { attributes, variants: variantsOf(variants) }, undefined);
const pricesOf = ({ listPrice, purchasePrice }) => [listPrice, purchasePrice];

describe('a product with three variants and three views', () => {
  const base = {
    title: 'Field Jacket',
    department: 'outdoor',
    brand: 'Fell',
    keywords: ['waxed'],
    price: 70,
  };
  const [one, two, three] = [{ size: 'onesize' }, { description: 'Lined.' }, { image: '/three.png' }];
  const [aeOne, aeTwo] = [
    { availability: true, price: 106, color: 'blue' },
    { availability: true, price: 53, color: 'red' },
  ];
  const usOne = { availability: true, price: 41, size: 'one' };
  const record = {
    attributes: base,
    variants: variantsOf({ one, two, three }),
    views: {
      ae: {
        attributes: { currency: 'AED' },
        variants: { ...variantsOf({ one: aeOne, two: aeTwo }), three: { exclude_from_view: true } },
      },
      us: { variants: variantsOf({ one: usOne }) },
      it: {},
    },
  };

  test.each([
    [undefined, base, { one, two, three }],
    ['ae', { ...base, currency: 'AED' }, { one: { ...one, ...aeOne }, two: { ...two, ...aeTwo } }],
    ['us', base, { one: usOne, two, three }],
    ['it', base, { one, two, three }],
  ])('has every cell right in the view %s', (view, attributes, variants) => {
    const product = resolveProduct('jacket', record, view);
    expect([product.id, product.attributes]).toEqual(['jacket', attributes]);
    expect(Object.fromEntries(product.variants.map((it) => [it.variantId, it.attributes]))).toEqual(variants);
  });

  test.each(['fr', 'constructor', '__proto__'])('is not in the view %s', (view) => {
    expect(resolveProduct('jacket', record, view)).toBeUndefined();
  });
});

test.each([
  [{ price: 50 }, [50, 50], 0],
  [{ price: 0 }, [0, 0], 0],
  [{ price: 1.234 }, [1.234, 1.234], 0],
  [{ price: 50, sale_price: 40 }, [50, 40], 20],
  [{ price: 50, sale_price: 0 }, [50, 0], 100],
  [{ price: 19.99, original_price: 29.99 }, [29.99, 19.99], 33.34],
  [{ price: 50, sale_price: 60 }, [50, 50], 0],
  [{ price: 50, original_price: 40 }, [50, 50], 0],
  [{ sale_price: 40 }, [40, 40], 0],
])('%j gives the prices %j and the discount %d', (attributes, prices, discount) => {
  const product = resolve(attributes);
  expect([pricesOf(product), discountPercentage(product), isOnSale(product)]).toEqual([
    prices,
    discount,
    discount > 0,
  ]);
});

test('prices roll up over available, priced variants', () => {
  const lamp = resolve(
    {},
    { a: { price: 10 }, b: { price: 40, sale_price: 30 }, c: { price: 99, availability: false }, d: {} },
  );
  expect(lamp.variants.map(({ variantId }) => variantId)).toEqual(['a', 'b']);
  expect([lamp.priceRange, lamp.salePriceRange, pricesOf(lamp)]).toEqual([
    [10, 40],
    [10, 30],
    [40, 30],
  ]);
});

test("a variant falls back to the product's price, but a dearer one does not share its sale", () => {
  const coat = resolve(
    { price: 100, sale_price: 80 },
    { a: {}, b: { price: 100 }, c: { price: 120 }, d: { sale_price: 70 } },
  );
  expect(coat.variants.map(pricesOf)).toEqual([
    [100, 80],
    [100, 80],
    [120, 120],
    [100, 70],
  ]);
  expect(pricesOf(coat)).toEqual([100, 80]);
});

test.each([
  [{}, {}],
  [{ price: 5, availability: false }, { a: { availability: true } }],
  [{ price: 5 }, { a: { availability: false } }],
])('%j with the variants %j is hidden', (attributes, variants) => {
  expect(resolve(attributes, variants)).toBeUndefined();
});

test('a variant that only a view lists exists there alone', () => {
  const record = { views: { eu: { variants: variantsOf({ a: { price: 5 } }) } } };
  expect(resolveProduct('p', record, 'eu').variants).toMatchObject([{ variantId: 'a', purchasePrice: 5 }]);
  expect(resolveProduct('p', record, undefined)).toBeUndefined();
});
