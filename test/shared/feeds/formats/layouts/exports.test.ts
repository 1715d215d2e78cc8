import { expect, test } from 'vitest';
import { importFeed } from '../../../../../shared/feeds/import/import-feed.js';
import { memorySource } from '../../../../../shared/feeds/source.js';
import { resolveProduct } from '../../../../../subgraphs/commerce/catalog/resolve-product.js';
import { EXPORTS } from '../../../../support/exports.js';
import { openCatalogs, shareCatalogs } from '../../../../support/feeds.js';

/** Each thing on sale, as `title size: price/list price, stock`. */
function onSale(products, view = undefined) {
  return Object.entries(products)
    .flatMap(([id, record]) => resolveProduct(id, record, view)?.variants ?? [])
    .map(({ name, attributes, purchasePrice, listPrice, unitsLeft, inStock }) => {
      const stock = inStock ? (unitsLeft ?? 'unlimited') : 0;
      return `${[name, attributes.size].filter(Boolean).join(' ')}: ${purchasePrice}/${listPrice}, ${stock}`;
    })
    .sort();
}

const SHOP = ['Jug: 30/40, 3', 'Tee L: 22.5/22.5, unlimited', 'Tee S: 20/20, 0'];
const shared = shareCatalogs();
const read = async (file, settings = undefined) =>
  (settings ? await openCatalogs(settings) : shared).read(file);

test.each(Object.entries(EXPORTS))('%s gives the same shop as every other layout', async (layout, file) => {
  const { send, records } = shared;
  const catalog = layout.replaceAll(' ', '-');
  const report = await send(file, { catalog, full: true });
  expect(report).toMatchObject({ errors: [], records: 3, files: [{ layout }] });
  expect(report.warnings.map(({ code }) => code)).not.toContain('UNUSED_COLUMN');
  expect(onSale(await records(catalog))).toEqual(SHOP);
  expect(JSON.stringify(report.samples)).not.toContain('4.25');
  expect(await send(file, { catalog })).toMatchObject({ errors: [], unchanged: 3 });
});

test.each([
  'ID,Typ,Artikelnummer,Name,Veröffentlicht,Sichtbarkeit im Katalog,Vorrätig?,Bestand,Lieferrückstände erlaubt?,Angebotspreis,Regulärer Preis,Übergeordnetes Produkt,Attribut 1 Name,Attribut 1 Wert(e)',
  'ID,Type,UGS,Nom,Publié,Visibilité dans le catalogue,En stock\u00a0?,Stock,Autoriser les commandes de produits en rupture ?,Tarif promo,Tarif régulier,Parent,Nom de l’attribut 1,Valeur(s) de l’attribut 1 ',
  'ID,Tipo,SKU,Nombre,Publicado,Visibilidad en el catálogo,¿En inventario?,Inventario,¿Permitir reservas de productos agotados?,Precio rebajado,Precio normal,Superior,Nombre del atributo 1,Valor(es) del atributo 1',
  'ID,Tipo,COD,Nome,Pubblicato,Visibilità nel catalogo,In stock?,Magazzino,Abilita gli ordini arretrati?,Prezzo in offerta,Prezzo di listino,Genitore,Attributo 1 nome,Attributo 1 valuta(e)',
  'ID,Type,Artikelnummer,Naam,Gepubliceerd,Zichtbaarheid in catalogus,Op voorraad?,Voorraad,Nabestellingen toestaan?,Actieprijs,Reguliere prijs,Hoofd,Naam eigenschap 1,Waarde eigenschap 1',
  'ID,Tipo,SKU,Nome,Publicado,Visibilidade no catálogo,Em estoque?,Estoque,São permitidas encomendas?,Preço promocional,Preço,Produto ascendente,Nome do atributo 1,Valores do atributo 1',
  'ID,Тип,Артикул,Имя,Опубликован,Видимость в каталоге,В наличии?,Запасы,Задержанный заказ возможен?,Акционная цена,Базовая цена,Родительский,Имя атрибута 1,Значение(-я) аттрибута(-ов) 1',
])('WooCommerce is read under %s', async (header) => {
  expect(onSale((await read(EXPORTS.WooCommerce.replace(/.*/, header))).products)).toEqual(SHOP);
});

test("WooCommerce's escapes are undone, and its tax class is kept", async () => {
  const { products } = await read(`\
Type,SKU,Name,Regular price,Categories,Tax class,Attribute 1 name,Attribute 1 value(s),Attribute 2 name,Attribute 2 value(s)
simple,A,Salt &amp; Co,5,Pots &amp; Pans > 5 &gt; 4,reduced-rate,Power,"'+1.50, 1\\,5",Price,Low
`);
  expect(products.A.attributes).toMatchObject({
    ...{
      title: 'Salt & Co',
      price: 5,
      tax_class: 'reduced-rate',
      power: ['+1.50', '1,5'],
      detail_price: 'Low',
    },
    category_paths: [[{ name: 'Pots & Pans' }, { name: '5 > 4' }]],
  });
});

test("Magento's store views become views, which hold every product", async () => {
  const overrides = 'JUG,de,,,,Krug,,,,28,,,,,,\nTEE-S,de,,,,,2,,,,,,,,,\n';
  const { products } = await read(EXPORTS.Magento + overrides);
  expect(onSale(products)).toEqual(SHOP);
  expect(onSale(products, 'de')).toEqual(['Krug: 28/40, 3', SHOP[1]]);
  expect(products.JUG.attributes).toMatchObject({
    ...{ material: ['Clay', 'Salt'], note: 'Tall, thin', 'private.cost': '4.25' },
    category_paths: [[{ name: 'Home' }], [{ name: 'Home' }, { name: 'Jugs' }]],
  });
});

test("BigCommerce's older export applies its rules, and shares stock that is tracked by product", async () => {
  const { products } = await read(`\
Item Type,Product ID,Product Name,Product Code/SKU,Price,Sale Price,Track Inventory,Current Stock Level,Product Visible?,Allow Purchases?
Product,1,Tee,TEE,20.00,0.00,by product,6,Y,Y
  SKU,1,"[RB]Size=S,[CS]Color=Red:#FF0000",TEE-S,,,,0,,
  SKU,2,"[RB]Size=M,[CS]Color=Red:#FF0000",TEE-M,,,,0,,
  SKU,3,"[RB]Size=L,[CS]Color=Red:#FF0000",TEE-L,,,,0,,
  Rule,1,,TEE-M,[FIXED]21,,,,Y,Y
  Rule,2,[RB]Size=L,,[ADD]10%,,,,Y,Y
`);
  expect(onSale(products)).toEqual(['Tee L: 22/22, 6', 'Tee M: 21/21, 6', 'Tee S: 20/20, 6']);
  expect(products[1].variants['TEE-S'].attributes.color).toBe('Red');
});

test("Wix's newer catalog has a price for each variant, and a row for each picture", async () => {
  const { products } = await read(`\
handle,fieldType,name,visible,media,price,strikethroughPrice,inventory,productOptionName1,productOptionChoices1
tee,PRODUCT,Tee,true,,20,,IN_STOCK,Size,S;L
tee,VARIANT,,true,,18,20,2,Size,S
tee,VARIANT,,false,,22,,IN_STOCK,Size,L
tee,MEDIA,,,a~mv2.png,,,,,
`);
  expect(onSale(products)).toEqual(['Tee S: 18/20, 2']);
  expect(products.tee.attributes.thumb_image).toBe('https://static.wixstatic.com/media/a~mv2.png');
});

test('Wix sells a pre-order beyond the stock, up to its limit', async () => {
  const { products } = await read(`\
handle,fieldType,name,price,inventory,preOrderEnabled,preOrderLimit
jug,PRODUCT,Jug,5,OUT_OF_STOCK,TRUE,
cup,PRODUCT,Cup,5,2,TRUE,10
lid,PRODUCT,Lid,5,0,FALSE,10
pan,PRODUCT,Pan,5,IN_STOCK,TRUE,10
`);
  expect(onSale(products)).toEqual([
    'Cup: 5/5, 12',
    'Jug: 5/5, unlimited',
    'Lid: 5/5, 0',
    'Pan: 5/5, unlimited',
  ]);
});

test.each([{ Price: 5 }, { regular_price: 5 }, { amount: 5 }, { variants: [{ sku: 'K-1', price: 5 }] }])(
  'a JSON product with %j is no wrapper for the list of its parts',
  async (offer) => {
    const kit = { id: 'kit', name: 'Kit', ...offer, items: [{ id: 'part', name: 'Part', price: 2 }] };
    const { products } = await read(JSON.stringify([kit]), { rename: { amount: 'price' } });
    expect(onSale(products)).toEqual(['Kit: 5/5, unlimited']);
  },
);

test('PrestaShop takes a discount off the price, whatever the On sale badge says', async () => {
  const { products } = await read(`\
Product ID;Active (0/1);Name *;Price tax excluded;Wholesale price;On sale (0/1);Discount amount;Discount percent;Discount to (yyyy-mm-dd);Quantity;Visibility;Feature(Name:Value:Position);Out of stock action
1;1;Jug;40;4;0;;25;2999-01-01;3;both;Glaze:Salt:1;2
2;1;Cup;10;4;1;5;;2001-01-01;0;;;1
3;0;Bowl;9;4;0;;;;1;both;;0
4;1;Lid;2;1;0;;;;1;none;;0
`);
  expect(onSale(products)).toEqual(['Cup: 10/10, unlimited', 'Jug: 30/40, 3']);
  expect(products[1].attributes.glaze).toBe('Salt');
});

test.each([true, false])("PrestaShop's combinations build on their products, with full: %s", async (full) => {
  const products = `\
Product ID;Active (0/1);Name *;Price tax excluded;Discount amount;Discount percent;Discount to (yyyy-mm-dd);Quantity;Out of stock action;Available for order (0 = No, 1 = Yes)
1;1;Jug;40;;25;2999-01-01;9;2;1
2;1;Cup;10;2;;;9;1;1
3;1;Lid;2;;;;9;1;0
`;
  const combinations = `\
Product ID*;Product Reference;Attribute (Name:Type:Position)*;Value (Value:Position)*;Reference;Wholesale price;Impact on price;Quantity
1;;Color:color:0, Size:select:1;Blue:0, 1,5 l:1;J-L;3;8;2
1;;Color:color:0, Size:select:1;Blue:0, 1 l:0;J-S;3;0;0
2;;Size:select:0;S;;1;-1.5;0
3;;Size:select:0;S:0;;1;;4
`;
  const { store, send, records } = await openCatalogs();
  const sources = [memorySource('products', products), memorySource('combinations', combinations)];
  expect((await importFeed(store, sources, { full })).errors).toEqual([]);
  const shop = ['Cup S: 6.5/8.5, unlimited', 'Jug 1 l: 30/40, 0', 'Jug 1,5 l: 36/48, 2', 'Lid S: 2/2, 0'];
  expect(onSale(await records())).toEqual(shop);
  expect((await records())[1].variants['J-L'].attributes['private.sale_ends_at']).toMatch(/^2999/);

  const alone = await send(combinations, { full });
  expect(alone.errors[0]?.code).toBe(full ? 'MISSING_PARENT' : undefined);
  expect(onSale(await records())).toEqual(shop);
});

test.each([
  [
    'a table with a price is no PrestaShop export',
    'id,name,reference,price,final_price\n1,Jug,J,10,12\n',
    ['Jug: 10/10, unlimited'],
  ],
  [
    'regular_price stands in for a blank price',
    'id,name,price,regular_price\n1,Jug,,10\n2,Cup,4,5\n',
    ['Cup: 4/4, unlimited', 'Jug: 10/10, unlimited'],
  ],
  [
    'what Magento does not manage is in stock',
    'sku,name,price,product_online,qty,is_in_stock,manage_stock,use_config_manage_stock\nJ,Jug,10,1,0,0,0,0\n',
    ['Jug: 10/10, unlimited'],
  ],
  [
    "a plug-in's field in Russian is no sale date",
    'ID,Тип,Имя,Акционная цена,Базовая цена,Мета: sale_start\n1,simple,Jug,8,10,2999-01-01\n',
    ['Jug: 8/10, unlimited'],
  ],
  [
    'a JSON product with a family keeps its variants and its nested sale',
    JSON.stringify({
      objectID: 'a',
      parentID: 'tees',
      name: 'Tee',
      price: { value: 20, discounted_value: 15, on_sales: true },
      variants: [
        { sku: 'a-s', size: 'S', in_stock: true },
        { sku: 'a-l', size: 'L', in_stock: false },
      ],
    }),
    ['Tee S: 15/20, unlimited'],
  ],
])('%s', async (_name, file, expected) => {
  expect(onSale((await read(file)).products)).toEqual(expected);
});

test("Shopify's prices in cents are refused", async () => {
  const product = { handle: 'jug', title: 'Jug', price: 1000, price_varies: false };
  const { errors } = await read(JSON.stringify({ ...product, variants: [{ option1: 'S', price: 1000 }] }));
  expect(errors[0].message).toContain('cents');
});

test('Vendure joins rows without a name to the one above', async () => {
  const { products } = await read(`\
name,slug,facets                      ,optionGroups,optionValues,sku  ,price,stockOnHand,trackInventory
Tee ,tee ,category:Tops|brand:Acme    ,"size|fit"  ,"S|slim"    ,TEE-S,20.00,0          ,
    ,    ,                            ,            ,"L|slim"    ,TEE-L,22.50,0          ,false
`);
  expect(onSale(products)).toEqual(SHOP.slice(1));
  expect(products.tee.attributes).toMatchObject({ brand: 'Acme', category_paths: [[{ name: 'Tops' }]] });
});

test('Medusa gives a view for each currency, and the base is in the default one unless a rename picks another', async () => {
  const file = `\
Product Handle,Product Title,Product Status,Variant SKU,Variant Manage Inventory,Variant Price EUR,Variant Price USD,Variant Option 1 Name,Variant Option 1 Value
tee,Tee,published,TEE-S,TRUE,15,18,Size,S
tee,Tee,published,TEE-L,FALSE,16,,Size,L
bowl,Bowl,proposed,BOWL,FALSE,9,10,,
`;
  const { products, warned } = await read(file, { rename: { 'Variant Price EUR': 'price' } });
  expect(onSale(products)).toEqual(['Tee L: 16/16, unlimited', 'Tee S: 15/15, unlimited']);
  expect(onSale(products, 'usd')).toEqual(['Tee S: 18/18, unlimited']);
  expect([products.tee.attributes.currency, products.tee.views.usd.attributes.currency]).toEqual([
    'EUR',
    'USD',
  ]);
  expect(warned).toContain('MISSING_STOCK');
  const inDollars = (await read(file)).products;
  expect([inDollars.tee.attributes.currency, onSale(inDollars, 'eur')]).toEqual(['USD', onSale(products)]);
});

test('Shopify warns of stock and prices that it lacks, and splits the metafields that are lists', async () => {
  const { products, warned } = await read(`\
Handle,Title,Option1 Name,Option1 Value,Variant Inventory Tracker,Variant Price,Färg (product.metafields.shopify.color-pattern),Care (product.metafields.custom.care)
card,Card,Price,Ten,shopify,10,black; silver,Wash cold; never wring.
card,,,Fifty,shopify,,,
`);
  expect(warned).toEqual(['MISSING_STOCK', 'UNPRICED_VARIANT']);
  expect(products.card.attributes).toMatchObject({
    färg: ['black', 'silver'],
    care: 'Wash cold; never wring.',
  });
  expect(products.card.variants['card-Ten'].attributes).toEqual({ price: 10, option_price: 'Ten' });
});

test('JSON products without ids get them from their titles, and keep nested values', async () => {
  const lines = [
    {
      name: 'Jug',
      price: 1.234,
      size: { h: 2 },
      hierarchicalCategories: { lvl0: 'Home', lvl1: 'Home > Jugs' },
    },
    { name: 'Jug', price: '5,50', tags: ['a'], rooms: ['hall'] },
  ];
  const { products, warned } = await read(lines.map((it) => JSON.stringify(it)).join('\n'));
  expect(warned).toContain('MADE_UP_ID');
  expect(products).toEqual({
    jug: {
      attributes: {
        title: 'Jug',
        price: 1.234,
        'size.h': 2,
        category_paths: [
          [
            { id: 'home', name: 'Home' },
            { id: 'home_jugs', name: 'Jugs' },
          ],
        ],
      },
    },
    jug_2: { attributes: { title: 'Jug', price: 5.5, keywords: ['a'], rooms: ['hall'] } },
  });
});

test('XML is read by namespace, whatever the prefix and the order', async () => {
  const { products } =
    await read(`<a:feed xmlns:a="http://www.w3.org/2005/Atom" xmlns:m="urn:media" xmlns:x="http://base.google.com/ns/1.0">
    <a:entry><m:title>A photo</m:title><a:id>tag:7</a:id><a:title>Oil</a:title><x:id>OIL</x:id><m:price>1</m:price><x:price>5 EUR</x:price>
    <x:product_detail><x:attribute_name>Quantity</x:attribute_name><x:attribute_value>500 ml</x:attribute_value></x:product_detail>
    </a:entry></a:feed>`);
  expect(products).toEqual({
    OIL: { attributes: { title: 'Oil', price: 5, currency: 'EUR', quantity: '500 ml' } },
  });
});
