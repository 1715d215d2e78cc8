import type { Detail } from './row.js';

// Every pattern here runs on text from a feed, so each must take linear time: none may start with a
// repetition that can fail further on, as `\s*,` does.

/** Splits `a, b\, c` into `a` and `b, c`. */
export function splitList(text: string | undefined, separator = ','): string[] {
  const parts: string[] = [];
  let held = '';
  for (const part of text?.split(separator) ?? []) {
    if (part.endsWith('\\')) {
      held += `${part.slice(0, -1)}${separator}`;
      continue;
    }
    parts.push(`${held}${part}`.trim());
    held = '';
  }
  return [...parts, held.trim()].filter(Boolean);
}

/**
 * Between addresses. Image services put commas and whole addresses inside one, and file names hold spaces,
 * so a separator counts only before the start of an address, after a picture's extension, or beside a space.
 */
const BETWEEN_URLS =
  /[\s,;|](?=https?:\/\/)|[,;|](?=[\s/])|\n|(?<=\.(?:jpe?g|png|gif|webp|avif|svg))(?:[,;|]| (?=\S))/i;

function trimSeparators(text: string): string {
  let end = text.length;
  while (end > 0 && ' \t,;|'.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end).trim();
}

export function splitUrls(text: string): string[] {
  return text.split(BETWEEN_URLS).map(trimSeparators).filter(Boolean);
}

/** Splits `name=value` at the first separator. A part without one gives nothing. */
export function pairsOf(parts: readonly string[], separator: string): [label: string, value: string][] {
  return parts.flatMap((part) => {
    const at = part.indexOf(separator);
    const [label, value] = [part.slice(0, at).trim(), part.slice(at + separator.length).trim()];
    return at > 0 && label && value ? [[label, value]] : [];
  });
}

/** Pairs names with values by their number. */
export function zipNumbered(
  names: ReadonlyMap<number, string>,
  values: ReadonlyMap<number, string>,
): [string, string][] {
  return [...values].map(([number, value]) => [names.get(number) ?? `option${number}`, value]);
}

export const withListValues = (details: readonly [string, string][], separator: string): Detail[] =>
  details.map(([label, value]) => [label, splitList(value, separator)]);

/** Exporters write `'+1` and `="007"`, so that a spreadsheet takes neither for a formula or a number. */
export function withoutFormulaGuard(text: string): string {
  if (text.startsWith("'")) return /^'[=+\-@]/.test(text) ? text.slice(1) : text;
  return text.startsWith('="') && text.indexOf('"', 2) === text.length - 1 ? text.slice(2, -1) : text;
}
