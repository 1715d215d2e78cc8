import { expect, test } from 'vitest';
import { readFilterExpression } from '../../../../shared/search/syntax/filter-expression.js';

const read = (text) => readFilterExpression(text, 'The fq');
const is = (field, ...values) => ({ field, values });

test.each([
  ['brand:"Acme"', [is('brand', 'Acme')]],
  ['color:"red" OR "blue"', [is('color', 'red', 'blue')]],
  ['color:red OR color:blue', [is('color', 'red', 'blue')]],
  ['sku_size : extra large', [is('sku_size', 'extra large')]],
  ['Class Code / Tech:"a \\"b\\" \\\\ c:d"', [is('Class Code / Tech', 'a "b" \\ c:d')]],
  ['pid:(sku-1 OR -2)', [is('pid', 'sku-1', '-2')]],
  ['at:12:30', [is('at', '12:30')]],
  ['sale_price:[100 TO *]', [{ field: 'sale_price', ranges: [{ min: 100, max: Infinity }] }]],
  [
    'price:"[0 TO 50]" OR "[50 TO 100]"',
    [
      {
        field: 'price',
        ranges: [
          { min: 0, max: 50 },
          { min: 50, max: 100 },
        ],
      },
    ],
  ],
  ['color:("red" OR "blue") AND size:("M")', [is('color', 'red', 'blue'), is('size', 'M')]],
  ['tags:("a" AND "b")', [is('tags', 'a'), is('tags', 'b')]],
  [
    'color:red OR size:M AND fit:slim',
    [{ any: [is('color', 'red'), { all: [is('size', 'M'), is('fit', 'slim')] }] }],
  ],
  ['-brand:("Acme") AND NOT color:red', [{ not: is('brand', 'Acme') }, { not: is('color', 'red') }]],
  ['  ', []],
])('reads %s', (text, expected) => {
  expect(read(text)).toMatchObject(expected);
});

test.each([
  ['red', 'at "red" (character 1). Expected a field and a colon.'],
  ['color:', 'at its end (character 7). Expected a value.'],
  ['color:"red', '(character 7). This " is never closed.'],
  ['color:("red"', 'at its end (character 13). Expected AND, OR or a closing bracket.'],
  ['color:"red" "blue"', '(character 13). Expected AND, OR or the end.'],
  ['color:red size:M', '(character 11). Expected AND, OR or the end.'],
  ['color:"red" OR', 'at its end (character 15). Expected a value.'],
  ['price:[1 2]', '(character 7). Expected a range such as [20 TO 30].'],
  ['price:[1 TO x]', '"x" is not a number'],
  [`${'('.repeat(5000)}a:b`, 'at most 10 levels'],
])('refuses %s, and points at the place', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
