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

test('the padding in a number format makes no date or percentage of a number', async () => {
  const codes = ['_-* #,##0.00\\ _D_H_-', '#,##0\\ _Y_T_L', '0.0_%'];
  const formats = codes.map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${code}"/>`);
  const styles = codes.map((_, at) => `<xf numFmtId="${164 + at}"/>`);
  const numbers = codes.map((_, at) => ({ xml: `s="${at}"><v>12</v>` }));
  const { products } = await (await openCatalogs()).read(
    workbook(
      {
        Stock: [
          [...HEADER, 'deposit', 'weight'],
          ['jug', 'Jug', ...numbers],
        ],
      },
      {
        'xl/styles.xml': `<styleSheet>${formats.join('')}<cellXfs>${styles.join('')}</cellXfs></styleSheet>`,
      },
    ),
  );
  expect(products).toEqual({ jug: { attributes: { title: 'Jug', price: 12, deposit: 12, weight: 12 } } });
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
