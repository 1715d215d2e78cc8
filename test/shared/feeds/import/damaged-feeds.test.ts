import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { damaged } from '../../../support/damage.js';
import { add, jsonLines, openCatalogs, remove } from '../../../support/feeds.js';
import { indexOf } from '../../../support/search.js';

const coat = add('/products/coat', {
  attributes: {
    title: 'Coat',
    price: '90.00',
    box: { w: [1, 2] },
    category_paths: [[{ id: 'c', name: 'Coats' }]],
  },
  variants: { s: { attributes: { size: 'S', inventory: 3 } } },
  views: { ae: { attributes: { currency: 'AED' }, variants: { s: { exclude_from_view: false } } } },
});
const operations = [
  coat,
  add('/products/coat/views/ae/attributes/price', 5),
  remove('/products/coat/variants/s'),
];

const FEEDS = {
  'JSON Lines': jsonLines(operations),
  'a JSON array': `// Spring\n${JSON.stringify(operations, null, 1)}`,
  'a spreadsheet':
    'ID;Title;Price;Weight;Category\n1;"Cup; tall";1.299,50 €;1,5;Home > Cups\n2;Pot;6;2;\nTotal;;1305,5\n',
  'a Shopify export':
    'Handle,Title,Option1 Name,Option1 Value,Variant SKU,Variant Price,Variant Compare At Price,Image Src\n' +
    'tee,"Tee,\nsoft",Size,S,T-S,20,25,/1.jpg\ntee,,,M,T-M,22,,\ntee,,,,,,,/2.jpg\n',
  'a WooCommerce export':
    'ID,Type,SKU,Name,Regular price,Sale price,Date sale price ends,Parent,Stock,Attribute 1 name,Attribute 1 value(s)\n' +
    '1,variable,cap,Cap,,,,,,Color,"Red, Blue"\n2,variation,cap-r,Cap,9,8,2999-01-01,id:1,4,Color,Red\n',
  'Merchant TSV':
    'id\titem_group_id\ttitle\tprice\tavailability\tsale_price_effective_date\n' +
    'a\tg\tHat\t75.00 USD\tin stock\t2020-01-01T00:00Z/2999-01-01T00:00Z\nb\tg\tHat\t70.00 USD\tout of stock\t\n',
  'Merchant XML':
    '<?xml version="1.0"?><rss><channel><item><g:id>1</g:id><title><![CDATA[Cup]]></title><g:price>5 EUR</g:price>' +
    '<description>a &amp; b</description><g:product_detail><g:attribute_name>Fit</g:attribute_name>' +
    '<g:attribute_value>Slim</g:attribute_value></g:product_detail></item></channel></rss>',
};
const PIECES = [
  ...'{}[]",;:\n\r\t\\/<>&~-\0',
  'null',
  '1e999',
  '__proto__',
  '&#0;',
  '&#x110000;',
  '<!--',
  '\\ud83d',
];

const flipped = (bytes, at) => bytes.map((byte, place) => (place === at % bytes.length ? byte ^ 0x55 : byte));

const PACKINGS = [
  (text) => text,
  (text) => text,
  (text, at) => flipped(Buffer.from(`\ufeff${text}`, 'utf16le'), at),
  (text, at) => flipped(gzipSync(text), at),
];

test.each(Object.entries(FEEDS))(
  '%s, damaged, is stored and searchable, or refused with a cause',
  async (_format, feed) => {
    const { send, records } = await openCatalogs();
    const outcomes = new Set();
    const files = fc.tuple(damaged([feed], PIECES), fc.constantFrom(...PACKINGS), fc.nat());
    const property = fc.asyncProperty(files, async ([text, pack, at]) => {
      const before = await records();
      const { refused, errors } = await send(pack(text, at));
      const after = await records();
      outcomes.add(refused);
      expect(errors.length > 0).toBe(refused);
      for (const { message } of errors) expect(message).not.toMatch(/undefined|\[object|NaN/);
      if (refused) expect(after).toEqual(before);
      else await indexOf(after);
    });
    // Random damage can get all 60 files refused, so the intact one makes sure that acceptance is checked.
    await fc.assert(property, { numRuns: 61, examples: [[[feed, PACKINGS[0], 0]]] });
    expect(outcomes.size).toBe(2);
  },
);
