const KEY_ROWS = ['qwertyuiop', 'asdfghjkl', 'zxcvbnm'];

/** Each key's row, and its distance from the left in key widths. */
const KEYS = new Map(
  KEY_ROWS.flatMap((keys, row) => [...keys].map((key, at) => [key, { row, left: at + row * 0.4 }])),
);

function areNeighbours(one = '', other = ''): boolean {
  const [a, b] = [KEYS.get(one), KEYS.get(other)];
  return one === other || (!!a && !!b && Math.abs(a.row - b.row) <= 1 && Math.abs(a.left - b.left) <= 1);
}

/**
 * For words one edit apart: whether fingers could have made the one of the other. They drop a letter, swap two, or hit
 * a key twice or its neighbour. `lego` is no such slip for `legs`, nor `nike` for `bike`.
 */
export function isTypingSlip(typed: string, meant: string): boolean {
  let at = 0;
  while (at < typed.length && typed[at] === meant[at]) at++;
  if (typed.length < meant.length) return true;
  if (typed.length > meant.length)
    return areNeighbours(typed[at], typed[at - 1]) || areNeighbours(typed[at], typed[at + 1]);
  return typed[at + 1] !== meant[at + 1] || areNeighbours(typed[at], meant[at]);
}
