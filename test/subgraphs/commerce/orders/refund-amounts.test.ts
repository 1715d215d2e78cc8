import { expect, test } from 'vitest';
import { splitRefunds } from '../../../../subgraphs/commerce/orders/refund-amounts.js';

const LAMP = { rate: 20, gross: 1200, tax: 200 };
const taxes = [
  { rate: 20, net: 1000, tax: 200 },
  { rate: 0, net: 10_000, tax: 0 },
];

test.each([
  [600, [{ rate: 20, gross: 600, tax: 100 }]],
  [602, [{ rate: 20, gross: 602, tax: 100 }]],
  [603, [{ rate: 20, gross: 603, tax: 101 }]],
  [1200, [LAMP]],
  [6000, [LAMP, { rate: 0, gross: 4800, tax: 0 }]],
])('a refund of %i for a line takes back no more tax than the line bore', (amount, parts) => {
  const refund = { id: 'r', minor_units: amount, items: JSON.stringify({ parts: [LAMP] }) };
  expect(splitRefunds({ taxes }, [refund], 0).get('r')).toEqual(parts);
});
