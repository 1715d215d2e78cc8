import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { messageOf } from '../../errors.js';
import { FeedError } from '../errors.js';
import { inMebibytes, LIMITS } from '../limits.js';
import { isObject } from '../record.js';
import { countLines, growingChunks } from './chunks.js';
import type { FormatReader } from './reader.js';
import { assembleProducts } from './rows/assemble.js';
import { generic } from './rows/generic.js';
import { NumberParser } from './rows/numbers.js';
import { type Cell, Row } from './rows/row.js';

/** The tags at which a feed is split into items. An unfinished comment or CDATA section runs to the end. */
const BOUNDARY =
  /<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<(\/?)(item|entry|rss|feed|rdf:RDF)(?:\s[^<>]*)?>/gi;

/** It is given one item at a time and so never a DOCTYPE: entities that a feed declares are not expanded. */
const parser = new XMLParser({
  removeNSPrefix: true,
  parseTagValue: false,
  htmlEntities: true,
  ignoreAttributes: (name) => name !== 'href' && name !== 'rel',
  maxNestedTags: LIMITS.nesting,
  stopNodes: ['*.description'],
});

const textParser = new XMLParser({ parseTagValue: false, htmlEntities: true, trimValues: false });

/** A description may hold HTML that nobody escaped, which is kept as it is. */
function descriptionOf(xml: string): string {
  const hasMarkup = xml.replace(/<!\[CDATA\[[\s\S]*?\]\]>/g, '').includes('<');
  return hasMarkup ? xml : String(textParser.parse(`<text>${xml}</text>`).text);
}

/** Groups such as `shipping` are left out, except `product_detail`, which names an attribute. */
function cellsOf(name: string, node: unknown): Cell[] {
  if (Array.isArray(node)) return node.flatMap((each) => cellsOf(name, each));
  if (typeof node === 'string') {
    const text = (name === 'description' ? descriptionOf(node) : node).trim();
    return text && !/^[#@]/.test(name) ? [[name, text]] : [];
  }
  if (!isObject(node)) return [];
  if (typeof node.attribute_name === 'string') return cellsOf(node.attribute_name, node.attribute_value);
  return (node['@_rel'] ?? 'alternate') === 'alternate' ? cellsOf(name, node['#text'] ?? node['@_href']) : [];
}

const DESCRIPTION = /(?<=<(?:\w{1,20}:)?description>)[\s\S]*?(?=<\/(?:\w+:)?description>|$)/g;

/** Bare ampersands, and HTML in a description, are common and have one meaning, so they are not checked. */
function withoutFreeText(xml: string): string {
  return xml.replaceAll('&', ' ').replace(DESCRIPTION, (text) => '\n'.repeat(countLines(text)));
}

function toRow(xml: string, line: number): Row {
  const id = /<(?:\w+:)?item_group_id>([^<]+)</.exec(xml) ?? /<(?:\w+:)?id>([^<]+)</.exec(xml);
  const broken = (cause: string, at = line) =>
    new Row(at, id?.[1] ? [['id', id[1].trim()]] : [], `This item is not valid XML: ${cause}`);

  const validation = XMLValidator.validate(withoutFreeText(xml));
  if (validation !== true)
    return broken(validation.err.msg.replace(/ \(opened in [^)]*\)/, ''), line + validation.err.line - 1);
  try {
    const [item] = Object.values(parser.parse(xml));
    return new Row(
      line,
      Object.entries(isObject(item) ? item : {}).flatMap(([name, node]) => cellsOf(name, node)),
    );
  } catch (error) {
    return broken(messageOf(error));
  }
}

async function* itemsOf(text: AsyncIterable<string>): AsyncGenerator<Row> {
  let [unread, line, isClosed] = ['', 1, false];
  for await (const chunk of growingChunks(text, () => unread.length)) {
    unread += chunk;
    let done = 0;
    let start: number | undefined;
    for (const { 0: tag, 1: slash, 2: name = '', index } of unread.matchAll(BOUNDARY)) {
      if (!/^(item|entry)$/i.test(name)) {
        if (name) isClosed = slash === '/';
        continue;
      }
      // An item that is never closed ends where the next begins.
      if (start !== undefined) {
        const end = slash ? index + tag.length : index;
        line += countLines(unread.slice(done, start));
        yield toRow(unread.slice(start, end), line);
        line += countLines(unread.slice(start, end));
        done = end;
      }
      start = slash || tag.endsWith('/>') ? undefined : index;
    }
    if (isClosed && start !== undefined)
      throw new FeedError('INVALID_SYNTAX', 'The last item is never closed.', line);
    unread = unread.slice(done);
    if (unread.length > LIMITS.recordLength) {
      throw new FeedError(
        'LIMIT_EXCEEDED',
        `No item ends within ${inMebibytes(LIMITS.recordLength)} of here.`,
        line,
      );
    }
  }
  if (!isClosed)
    throw new FeedError('INVALID_SYNTAX', 'The XML is never closed. Was the file cut off?', line);
}

/** Google Merchant feeds, as RSS or Atom. */
export const readMerchantXml: FormatReader = (text, { settings, warn }) =>
  assembleProducts(itemsOf(text), generic, new NumberParser(settings.decimalSeparator, false), warn);
