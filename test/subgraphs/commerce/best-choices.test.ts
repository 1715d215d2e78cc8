import { expect, test } from 'vitest';
import { bestChoices } from '../../../subgraphs/commerce/config-review/choices.js';

test('an exact match goes before commoner ones, whatever its case and accents', () => {
  const choices = [
    { value: 'Écru stripe', label: 'Écru stripe', products: 9 },
    { value: 'Écru', label: 'Écru', products: 1 },
  ];
  expect(bestChoices(choices, 'ecru', 5).map(({ value }) => value)).toEqual(['Écru', 'Écru stripe']);
});
