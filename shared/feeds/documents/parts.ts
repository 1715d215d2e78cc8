import { LIMITS } from '../limits.js';

/** Joins the parts of a long text again for display. */
export const PART_SEPARATOR = '\n\n';

/** Where to end a part: at the last paragraph, line or word that fits, and failing that, the last character. */
function endOfPart(text: string): number {
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(LIMITS.articleValueBytes));
  if (read === text.length) return read;
  return [PART_SEPARATOR, '\n', ' '].map((gap) => text.lastIndexOf(gap, read)).find((at) => at > 0) ?? read;
}

/** A text as an article's attribute can hold it: itself, or a list of parts within the limit on one value. */
export function inParts(text: string): string | string[] {
  if (Buffer.byteLength(text) <= LIMITS.articleValueBytes) return text;
  const parts: string[] = [];
  for (let rest = text; rest !== ''; ) {
    const end = endOfPart(rest);
    parts.push(rest.slice(0, end));
    rest = rest.slice(end).trimStart();
  }
  return parts;
}
