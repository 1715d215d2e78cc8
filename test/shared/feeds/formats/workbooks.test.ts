import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { workbook } from '../../../support/exports.js';
import { openCatalogs } from '../../../support/feeds.js';

const HEADER = ['id', 'title', 'price'];

test('the first sheet with a table is read, with the values that its cells show', async () => {
  const { products, warned, errors } = await (await openCatalogs()).read(
    workbook({
      Notes: [['Read me']],
      Stock: [
        ['Spring list'],
        [...HEADER, 'note', 'published', 'launch', 'ean'],
        [
          { xml: 's="2"><v>7</v>' },
          'Salt & <Co>',
          1.234,
          '',
          true,
          { xml: 's="1"><v>46388</v>' },
          4006381333931,
        ],
        [
          8,
          { xml: 't="inlineStr"><is><t>Cup</t></is>' },
          { xml: '><f>0.1+0.2</f><v>0.30000000000000004</v>' },
          'a_x000D_\nb',
          false,
        ],
        [9, 'Pan', { xml: 't="e"><v>#REF!</v>' }],
      ],
    }),
  );
  expect(products).toEqual({
    '00007': {
      attributes: {
        title: 'Salt & <Co>',
        price: 1.234,
        availability: true,
        launch: '2027-01-01',
        ean: '4006381333931',
      },
    },
    8: { attributes: { title: 'Cup', price: 0.3, availability: false, note: 'a\nb' } },
  });
  expect(warned).toContain('SKIPPED_SHEET');
  expect(errors).toMatchObject([{ line: 5, message: expect.stringContaining('#REF!') }]);
});

test('what is no workbook, is cut off or unpacks past the limit is refused with its cause', async () => {
  const { send } = await openCatalogs({ maxUnpackedMiB: 1 });
  const sheets = { Stock: [HEADER, [1, 'Jug', 5]] };
  const cases = [
    [zipSync({ 'a.csv': new Uint8Array(1) }), 'UNKNOWN_FORMAT'],
    [workbook(sheets).subarray(0, -30), 'UNREADABLE_FILE'],
    [workbook(sheets, { 'xl/worksheets/sheet0.xml': '<worksheet><row>' }), 'UNREADABLE_FILE'],
    [workbook(sheets, { 'xl/sharedStrings.xml': `<sst>${' '.repeat(2 ** 21)}</sst>` }), 'LIMIT_EXCEEDED'],
  ];
  for (const [file, code] of cases) expect((await send(file)).errors).toMatchObject([{ code }]);
});
