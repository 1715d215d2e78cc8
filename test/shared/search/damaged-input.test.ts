import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { StoregraphError } from '../../../shared/errors.js';
import { readDiscoveryRequest } from '../../../shared/search/discovery/request.js';
import { discoveryResponse } from '../../../shared/search/discovery/response.js';
import { SEARCH_LIMITS } from '../../../shared/search/limits.js';
import { search } from '../../../shared/search/search.js';
import { suggest } from '../../../shared/search/suggest.js';
import { readFacetPath, writeFacetPath } from '../../../shared/search/syntax/facet-path.js';
import { readFilterExpression } from '../../../shared/search/syntax/filter-expression.js';
import { damaged } from '../../support/damage.js';
import { indexOf, variants } from '../../support/search.js';

const PIECES = [
  ...'"\\()[]:-*/%,. ',
  ' AND ',
  ' OR ',
  'NOT ',
  ' TO ',
  '%2F',
  '%E0',
  '1e999',
  '__proto__',
  '\ud83d',
];
const SAMPLES = {
  fq: [
    'color:("red" OR blue) AND -brand:"A \\"B\\""',
    'price:"[0 TO 50]" OR [100 TO *]',
    'launch:[2025-01-01 TO *]',
  ],
  'facet.path': ['brand/Acme/color/red', 'price/%5B5%20TO%20*%5D/category/category%3Acups'],
  'facet.range.gap': ['2.5', '+3MONTHS', '9999 years'],
  sort: ['sale_price desc,title asc', '-launch'],
  q: ['crème t-shirt 12v', 'TS-16.07 24" 表ランプ'],
};

let target;
beforeAll(async () => {
  const attributes = { title: 'Crème T-Shirt', brand: 'Acme', price: 20, launch: '2025-03-01' };
  const shirt = {
    attributes: { ...attributes, category_paths: [[{ id: 'cups', name: 'Cups' }]] },
    variants: variants({ 'TS-16.07': { color: 'red' }, 'TS-17': { color: 'blue', price: 120 } }),
  };
  target = (await indexOf({ shirt, lamp: '表ランプ 12 volt' })).target();
});

/** Whether the work gave a result. Anything but an error for the caller fails the test. */
function succeeds(work) {
  try {
    work();
    return true;
  } catch (error) {
    if (error instanceof StoregraphError) return false;
    throw error;
  }
}

test.each(Object.entries(SAMPLES))('a damaged %s gives an answer or a clear error', (name, samples) => {
  let answered = 0;
  const property = fc.property(damaged(samples, PIECES), (value) => {
    const params = new URLSearchParams({ q: '*', 'facet.range': 'price,launch', [name]: value });
    answered += Number(
      succeeds(() => {
        const request = readDiscoveryRequest(params);
        discoveryResponse({ target, request, answer: search(target, request.query), docsOf: (hits) => hits });
        suggest(target, request.query.text);
      }),
    );
  });
  fc.assert(property, { numRuns: 300 });
  expect(answered).toBeGreaterThan(0);
});

test('the path that is written for any value selects that value', () => {
  const text = fc
    .oneof(damaged(['[1 TO 2]', 'a:b', '..'], PIECES), fc.string())
    .filter((it) => it !== '' && it.isWellFormed());
  const property = fc.property(fc.oneof(fc.constant('a'), text), text, (field, value) => {
    expect(readFacetPath(writeFacetPath([{ field, values: [value] }]))).toEqual([
      { field, values: [value], ranges: [] },
    ]);
  });
  fc.assert(property, { numRuns: 1000 });
});

// Runaway backtracking or recursion would never end here, or would overflow the stack.
test.each(['(', '-', 'a ', '\\', '"', '[', '[1 TO ', 'a OR ', 'a:', ' '])(
  'the longest filter of %j that ends badly is refused',
  (piece) => {
    const text = `f:${piece.repeat(SEARCH_LIMITS.filterCharacters)}`.slice(
      0,
      SEARCH_LIMITS.filterCharacters - 2,
    );
    expect(succeeds(() => readFilterExpression(`${text} )`, 'The fq'))).toBe(false);
  },
);
