import { decodeEntities } from './rows/content.js';

export interface XmlElement {
  readonly prefix: string;
  readonly name: string;
  /** The start tag's attributes, as written. */
  readonly attributes: string;
  /** What stands between the tags, as written. */
  readonly content: string;
}

/** An unfinished comment or CDATA section runs to the end, which keeps each search linear. */
const COMMENT_OR_CDATA = String.raw`<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[([\s\S]*?)(?:\]\]>|$)`;
const TAG = new RegExp(
  String.raw`${COMMENT_OR_CDATA}|<(\/?)([^\s<>/!?]+)(\s(?:[^<>"']|"[^<"]*"|'[^<']*')*|\/)?>`,
  'g',
);
const NOT_TEXT = new RegExp(COMMENT_OR_CDATA, 'g');

/** The outermost elements in a piece of XML. Only tags of the open element's name count, so HTML inside it may be loose. */
export function elementsOf(xml: string): XmlElement[] {
  const elements: XmlElement[] = [];
  let open: { tag: string; attributes: string; start: number; depth: number } | undefined;
  const add = (tag: string, attributes: string, content: string) => {
    const colon = tag.indexOf(':');
    elements.push({
      prefix: tag.slice(0, Math.max(0, colon)),
      name: tag.slice(colon + 1),
      attributes,
      content,
    });
  };
  for (const { 0: whole, 2: slash, 3: tag, 4: attributes = '', index } of xml.matchAll(TAG)) {
    if (tag === undefined || (open && tag !== open.tag)) continue;
    const isEmpty = attributes.endsWith('/');
    if (!open) {
      if (isEmpty) add(tag, attributes, '');
      else if (!slash) open = { tag, attributes, start: index + whole.length, depth: 1 };
    } else if (!isEmpty) {
      open.depth += slash ? -1 : 1;
      if (open.depth > 0) continue;
      add(tag, open.attributes, xml.slice(open.start, index));
      open = undefined;
    }
  }
  return elements;
}

export const hasMarkup = (content: string): boolean =>
  content.includes('<') && content.replace(NOT_TEXT, '').includes('<');

/** Entities that a feed declares are never expanded. */
export function textOf(content: string): string {
  let [text, done] = ['', 0];
  for (const { 0: whole, 1: literal = '', index } of content.includes('<')
    ? content.matchAll(NOT_TEXT)
    : []) {
    text += decodeEntities(content.slice(done, index)) + literal;
    done = index + whole.length;
  }
  return (text + decodeEntities(content.slice(done))).trim();
}

const ATTRIBUTE = /\s([\w.:-]{1,100})\s{0,20}=\s{0,20}(?:"([^"<]*)"|'([^'<]*)')/g;

export function attributesOf(written: string): Map<string, string> {
  return new Map(
    [...written.matchAll(ATTRIBUTE)].map(([, name = '', double, single]) => [
      name,
      decodeEntities(double ?? single ?? ''),
    ]),
  );
}
