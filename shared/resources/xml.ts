import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { isObject } from '../is-object.js';

/** Where an element that also has attributes or children keeps its text. */
export const TEXT = '#text';

const ATTRIBUTES = ':@';
const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';

/** HTML elements, as descriptions hold them. The first kind ends a word. */
const BLOCK_MARKUP = /^(p|br|div|ul|ol|li|h[1-6])$/i;
const INLINE_MARKUP = /^(b|i|u|em|strong|span|sub|sup)$/i;

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  textNodeName: TEXT,
  ignoreDeclaration: true,
  ignorePiTags: true,
  // The spaces around inline markup are what parts the words.
  trimValues: false,
  // Guessing types would turn the SKU 007 into 7.
  parseTagValue: false,
  // This also switches on character references such as `&#233;`.
  htmlEntities: true,
});

interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly content: readonly (Element | string)[];
}

/** A plain value, or an element's own text. That of an element with nothing but attributes is empty. */
export function textOf(value: unknown): string | undefined {
  const names = isObject(value) ? Object.keys(value) : [];
  if (names.length > 0 && names.every((name) => name.startsWith('@'))) return '';
  const plain = isObject(value) ? value[TEXT] : value;
  return plain === undefined || typeof plain === 'object' ? undefined : String(plain);
}

/** The parser gives a node as `{ '#text': text }`, or as `{ name: nodes, ':@': attributes }`. */
function contentOf(nodes: unknown): Element['content'] {
  return (Array.isArray(nodes) ? nodes : []).filter(isObject).map((node) => {
    const { [ATTRIBUTES]: given, ...rest } = node;
    const [name = TEXT] = Object.keys(rest);
    if (name === TEXT) return String(node[TEXT] ?? '');
    const attributes = Object.entries(given ?? {}).map(([key, value]) => [key, String(value).trim()]);
    return { name, attributes: Object.fromEntries(attributes), content: contentOf(node[name]) };
  });
}

const elementsIn = (content: Element['content']): Element[] => content.filter((it) => typeof it !== 'string');

/** All the text within, in document order. */
function wordsIn(content: Element['content']): string {
  let [words, hasEnded] = ['', false];
  for (const part of content) {
    const isBlock = typeof part !== 'string' && BLOCK_MARKUP.test(part.name);
    const text = typeof part === 'string' ? part : wordsIn(part.content);
    hasEnded ||= isBlock;
    if (text === '') continue;
    words += hasEnded && /\S/.test(words.slice(-1)) && /^\S/.test(text) ? ` ${text}` : text;
    hasEnded = isBlock;
  }
  return words;
}

/** `prefixes` are those that stand for the XML Schema instance namespace around this element. */
function dataOf({ attributes, content }: Element, prefixes: readonly string[]): unknown {
  const declared = Object.keys(attributes).filter(
    (name) => name.startsWith('@xmlns:') && attributes[name] === SCHEMA_INSTANCE,
  );
  const inScope = [...prefixes, ...declared.map((name) => name.slice('@xmlns:'.length))];
  if (inScope.some((prefix) => ['true', '1'].includes(attributes[`@${prefix}:nil`] ?? ''))) return null;

  const children = elementsIn(content);
  const isProse =
    content.some((it) => typeof it === 'string' && it.trim() !== '') ||
    children.every(({ name }) => BLOCK_MARKUP.test(name) || INLINE_MARKUP.test(name));
  const text = isProse ? wordsIn(content).trim() : '';
  if (children.length + Object.keys(attributes).length === 0) return text;

  const byName = new Map<string, unknown[]>();
  for (const child of children) {
    const values = byName.get(child.name) ?? [];
    values.push(dataOf(child, inScope));
    byName.set(child.name, values);
  }
  const members = [...byName].map(([name, values]) => [name, values.length > 1 ? values : values[0]]);
  return { ...Object.fromEntries(members), ...(text && { [TEXT]: text }), ...attributes };
}

/** The content of the root element. No entity is ever fetched or expanded: declaring one is refused. */
export function parseXml(text: string): unknown {
  if (text.replace(/<!\[CDATA\[.*?(\]\]>|$)|<!--.*?(-->|$)/gs, '').includes('<!ENTITY')) {
    throw new Error('It declares entities.');
  }
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) throw new Error(`Line ${verdict.err.line}: ${verdict.err.msg}`);
  const [root] = elementsIn(contentOf(parser.parse(text)));
  return root && dataOf(root, ['xsi']);
}
