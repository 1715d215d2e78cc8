import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { openCatalogs, shareCatalogs } from '../../../support/feeds.js';

const catalogs = shareCatalogs();

const pictured = (url) => ({ thumb_image: url, large_image: url });

describe('a plain spreadsheet', () => {
  const clean =
    'id,title,price,Weight kg,code,category\n007,"Crème, tall",1299.5,1.5,01,Home > Cups\n8,12" Pot,6,2,2,\n';
  const products = {
    '007': {
      attributes: {
        title: 'Crème, tall',
        price: 1299.5,
        weight_kg: 1.5,
        code: '01',
        category_paths: [
          [
            { id: 'home', name: 'Home' },
            { id: 'home_cups', name: 'Cups' },
          ],
        ],
      },
    },
    8: { attributes: { title: '12" Pot', price: 6, weight_kg: 2, code: '2' } },
  };
  const semicolons =
    'ID;Title;PRICE;weight_kg;Code;Category\n007;Crème, tall;1.299,50 €;1,5;01;Home > Cups\n8;"12"" Pot";6;2;2\n';

  test.each([
    ['as it is', clean],
    ['with a byte-order mark and CRLF', `\ufeff${clean.replaceAll('\n', '\r\n')}`],
    ['in Windows-1252', iconv.encode(semicolons, 'windows-1252')],
    ['as UTF-16 with tabs', iconv.encode(semicolons.replaceAll(';', '\t'), 'utf-16le', { addBOM: true })],
    ['with semicolons and decimal commas', `sep=;\n${semicolons}`],
    [
      'under a title, with blank rows and a footer',
      `Spring list,,\n\n${clean.replaceAll('\n', '\n,,,\n')}Total,,1305.5\nEnd of list\n`,
    ],
    [
      'with spaces and trailing commas',
      clean.replaceAll('\n', ' ,\n').replace(',"', ', "').replace('",', '" , '),
    ],
    ['joined from two files', clean.replace('\n8,', `\n${clean.split('\n')[0]}\n8,`)],
  ])('is read %s', async (_how, file) => {
    const { read } = catalogs;
    const result = await read(file);
    expect([result.errors, result.products]).toEqual([[], products]);
  });

  test.each([
    ['id,title,price\n1,"Two\nlines",5\n\n2,Sofa,"1,234"\n', 5, 'AMBIGUOUS_VALUE', '1234 or 1.234'],
    ['id;title;price\n1;Cup;5,50\n2;Sofa;1.234\n', 3, 'AMBIGUOUS_VALUE', 'feeds.decimalSeparator'],
    ['id,title,price\n1,Cup,5,50\n', 2, 'INVALID_SYNTAX', '4 cells'],
    ['id,title,price\n1,Cup,5\n2,"Pot,6\n3,Pan,7\n', 3, 'INVALID_SYNTAX', 'never closed'],
    ['id,title,price\n1,"Cup,5\n2,"Pot",6\n', 2, 'INVALID_SYNTAX', 'left open'],
    ['id,title,price\n,Cup,5\n', 2, 'INVALID_VALUE', 'no id'],
    ['id,title,cost\n1,Cup,5\n', null, 'UNKNOWN_FORMAT', 'no price column'],
    ['Option1 Name,Variant Price\nTitle,5\n', null, 'UNKNOWN_FORMAT', 'format is not known'],
    ['id,title,price\n', null, 'EMPTY_FEED', 'no products'],
  ])('%j is refused with its line and cause', async (file, line, code, words) => {
    expect((await catalogs.send(file)).errors).toMatchObject([
      { line, code, message: expect.stringContaining(words) },
    ]);
  });

  test('is read in the code page that is set, and a stray byte garbles nothing else', async () => {
    const titleIn = async (title, settings) => {
      const file = Buffer.concat([Buffer.from('id,title,price,url\n1,'), title, Buffer.from(',5,/\n')]);
      const { products, warned } = await (await openCatalogs(settings)).read(file);
      expect(warned).toEqual(['NOT_UTF8']);
      return products[1].attributes.title;
    };
    expect(await titleIn(iconv.encode('表ランプ', 'shift_jis'), { codePage: 'shift_jis' })).toBe('表ランプ');
    expect(await titleIn(Buffer.concat([Buffer.from('Crème brûlée '), Buffer.of(0xae)]))).toBe(
      'Crème brûlée ®',
    );
  });

  test("takes a shop's own column names and decimal separator", async () => {
    const rename = { Artikelnummer: 'id', Bezeichnung: 'title', Preis: 'price' };
    const { read } = await openCatalogs({ rename, decimalSeparator: ',' });
    const { products } = await read('Artikelnummer;Bezeichnung;Preis;__proto__\n1;Sofa;1.234;x\n');
    expect(JSON.stringify(products)).toBe(
      '{"1":{"attributes":{"title":"Sofa","price":1234,"__proto__":"x"}}}',
    );
  });
});

describe('a Shopify export', () => {
  const rows = `
tee,Tee,"<p>Soft,
light</p>",Acme,Shirts,"a, b",true,Colour,Red,SAME,shopify,4,deny,20,25,/1.jpg
mug,Mug,,Acme,,,false,Title,Default Title,'042,,7,deny,8,0.00,
tee,,,,,,,,Sea Blue,SAME,shopify,-2,continue,22,,
tee,,,,,,,,,,,,,,,/2.jpg
`;

  test.each([
    'Handle,Title,Body (HTML),Vendor,Type,Tags,Published,Option1 Name,Option1 Value,Variant SKU,Variant Inventory Tracker,Variant Inventory Qty,Variant Inventory Policy,Variant Price,Variant Compare At Price,Image Src',
    'URL handle,Title,Description,Vendor,Type,Tags,Published on online store,Option1 name,Option1 value,SKU,Inventory tracker,Inventory quantity,Continue selling when out of stock,Price,Compare-at price,Product image URL',
  ])('is read under %s', async (header) => {
    const { products } = await catalogs.read(header + rows);
    const named = (title, slug) => ({ title, slug, url: `/products/${slug}`, brand: 'Acme' });
    expect(products).toEqual({
      mug: { attributes: { ...named('Mug', 'mug'), availability: false, price: 8, sku: '042' } },
      tee: {
        attributes: {
          ...named('Tee', 'tee'),
          thumb_image: '/1.jpg',
          large_image: ['/1.jpg', '/2.jpg'],
          description: '<p>Soft,\nlight</p>',
          keywords: ['a', 'b'],
          category_paths: [[{ id: 'shirts', name: 'Shirts' }]],
          availability: true,
        },
        variants: {
          'tee-Red': { attributes: { color: 'Red', price: 25, sale_price: 20, inventory: 4, sku: 'SAME' } },
          'tee-Sea-Blue': { attributes: { color: 'Sea Blue', price: 22, sku: 'SAME' } },
        },
      },
    });
  });
});

test('a WooCommerce export joins variations to their parent, wherever they stand', async () => {
  const { products, errors } = await catalogs.read(`\
ID,Type,SKU,Name,Published,Visibility in catalog,In stock?,Stock,Sale price,Date sale price ends,Regular price,Categories,Parent,Attribute 1 name,Attribute 1 value(s)
11,variation,,Cap - S,1,visible,1,3,8,,10,,id:10,Size,S
10,variable,cap,Cap,1,visible,1,,,,,"Hats\\, caps, Sale",,Size,"S, L"
20,"simple, virtual",,Song,-1,visible,1,,1,2001-01-01,2,,,,
12,variation,cap-l,Cap - L,1,visible,0,,,,12,,cap,Size,L
31,variation,,Stray,1,visible,1,,,,5,,id:30,,
`);
  expect(errors).toMatchObject([{ line: 6, code: 'MISSING_PARENT' }]);
  expect(products).toEqual({
    20: { attributes: { title: 'Song', price: 2, availability: false } },
    cap: {
      attributes: {
        title: 'Cap',
        sku: 'cap',
        availability: true,
        category_paths: [[{ id: 'hats-caps', name: 'Hats, caps' }], [{ id: 'sale', name: 'Sale' }]],
      },
      variants: {
        11: { attributes: { size: 'S', price: 10, sale_price: 8, inventory: 3, availability: true } },
        'cap-l': { attributes: { size: 'L', price: 12, availability: false, sku: 'cap-l' } },
      },
    },
  });
});

describe('a Google Merchant feed', () => {
  const item = (id, rest) => `<item><g:id>${id}</g:id><title>Salt &amp; Pepper &#233;</title>
    <description><![CDATA[Not </item> <b>yet</b>]]></description><link>/p?a=1&b=2</link>
    <g:item_group_id>mill</g:item_group_id><g:image_link>/m.jpg</g:image_link>
    <g:shipping><g:price>4.99 EUR</g:price></g:shipping>${rest}</item>`;
  const items = `
    ${item('s', '<g:size>08</g:size><g:price>10.00 EUR</g:price><g:availability>in_stock</g:availability>')}
    <!-- <item><g:id>old</g:id></item> -->
    ${item('l', '<g:size>L</g:size><g:price>12,50 eur</g:price><g:cost_of_goods_sold>4 EUR</g:cost_of_goods_sold><g:availability>out of stock</g:availability>')}`;
  const rss = `<?xml version="1.0"?>\n<rss xmlns:g="http://base.google.com/ns/1.0"><channel><title>Shop</title>${items}</channel></rss>`;
  const atom = `<feed>${items
    .replace(/<item>(?=<g:id>)/g, '<entry>')
    .replace(/<\/item>(?! <b>)/g, '</entry>')
    .replaceAll('<link>/p?a=1&b=2</link>', '<link href="/p?a=1&amp;b=2"/>')}</feed>`;
  const shared = 'Salt & Pepper é\tNot </item> <b>yet</b>\t/p?a=1&b=2\tmill\t/m.jpg';
  const tsv = `id\ttitle\tdescription\tlink\titem group id\timage link\tsize\tprice\tavailability
s\t${shared}\t08\t10.00 EUR\tin stock\nl\t${shared}\tL\t12.50 EUR\tout_of_stock\n`;

  test.each(Object.entries({ rss, atom, tsv }))('is read as %s', async (_form, file) => {
    const { products, errors } = await catalogs.read(file);
    expect(errors).toEqual([]);
    expect(products).toEqual({
      mill: {
        attributes: {
          title: 'Salt & Pepper é',
          description: 'Not </item> <b>yet</b>',
          url: '/p?a=1&b=2',
          currency: 'EUR',
          ...pictured('/m.jpg'),
        },
        variants: {
          s: { attributes: { size: '08', price: 10, availability: true } },
          l: { attributes: { size: 'L', price: 12.5, availability: false } },
        },
      },
    });
  });

  test('names the line of a broken item, and is refused when cut off', async () => {
    const { send } = await openCatalogs();
    const broken = await send(rss.replace('L</g:size>', 'L</g:sise>'));
    expect(broken.errors).toMatchObject([{ line: 11, path: '/products/mill', code: 'INVALID_SYNTAX' }]);
    expect(await send(rss.slice(0, -20), { full: true, force: true })).toMatchObject({ refused: true });
  });

  test('expands no entity that it declares', async () => {
    const { read } = catalogs;
    const { products } = await read(
      '<!DOCTYPE rss [<!ENTITY x "boom">]><rss><item><id>1</id><title>&x;</title></item></rss>',
    );
    expect(products[1].attributes.title).toBe('&x;');
  });
});
