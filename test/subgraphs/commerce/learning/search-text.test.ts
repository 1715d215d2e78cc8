import { expect, test } from 'vitest';
import { mayStore, subjectOf } from '../../../../subgraphs/commerce/learning/search-text.js';

test('searches for different numbers share nothing that is learnt', () => {
  const sizes = ['5', '.5', "5'", '1/2', '1.2', '1 2'];
  expect(new Set(sizes.map((size) => subjectOf(`${size} pipe`))).size).toBe(sizes.length);
});

test.each([
  ['1-1/2" Pipe.', '1½ pipe'],
  ['no.5, crème', 'No 5 creme'],
  ["5'' nail", '5 nail'],
])('%s shares what is learnt with %s', (one, other) => {
  expect(subjectOf(one)).toBe(subjectOf(other));
});

test.each([
  'ada＠example.com',
  '０９０－１２３４－５６７８',
  '٠٥٠١٢٣٤٥٦٧',
  '555–010–0199',
  '555\u200e 010\u200e 0199',
  '0171/1234567',
  '+49 30 / 123 456',
])('%s is personal data', (text) => {
  expect(mayStore(text)).toBe(false);
});

test.each(['10/100/1000 switch', '205/55 r16', '1920 x 1080'])('%s is not personal data', (text) => {
  expect(mayStore(text)).toBe(true);
});
