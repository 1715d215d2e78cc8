import { XMLValidator } from 'fast-xml-parser';
import { FeedError } from '../errors.js';
import { inMebibytes, LIMITS } from '../limits.js';
import { countLines, growingChunks } from './chunks.js';
import { isUpdateList } from './layouts/choose-layout.js';
import { googleMerchant, updateList } from './layouts/plain.js';
import type { FormatReader } from './reader.js';
import { assembleProducts } from './rows/assemble.js';
import { Columns } from './rows/columns.js';
import type { Cell, Detail, RowData } from './rows/row.js';
import { attributesOf, elementsOf, hasMarkup, textOf, type XmlElement } from './xml-elements.js';

const ROOT = /<(?:([\w.-]{1,40}):)?(rss|feed|RDF)[\s>]/i;
const FIRST_ITEM = /<(?:[\w.-]{1,40}:)?(?:item|entry)[\s>]/i;

/** The tags at which a feed is split into items. An unfinished comment or CDATA section runs to the end. */
const BOUNDARY =
  /<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<(\/?)(?:([\w.-]{1,40}):)?(item|entry|rss|feed|RDF)(?:\s[^<>]*)?>/gi;

/** What the start of a file says of the rest. */
interface XmlFeed {
  /** The prefix of the root, which its items share. */
  readonly prefix: string;
  /** The attributes above the first item, among them the namespace declarations. */
  readonly declared: ReadonlyMap<string, string>;
  readonly columns: Columns;
}

/** Of elements with one name, Google's goes before the RSS or Atom one, and that before any other. */
function precedenceOf(prefix: string, namespace: string | undefined): number {
  if (namespace === undefined) return prefix === 'g' ? 0 : prefix === '' ? 1 : 2;
  if (/base\.google\.com/i.test(namespace)) return 0;
  return prefix === '' || /w3\.org\/2005\/Atom|purl\.org\/rss\/1\.0\/$/.test(namespace)
    ? 1
    : prefix === 'g'
      ? 0
      : 2;
}

/** Groups such as `shipping` have none. A description may hold HTML that nobody escaped, which is kept as it is. */
function contentOf({ name, attributes, content }: XmlElement): string {
  if (hasMarkup(content)) return name === 'description' ? content.trim() : '';
  if (!attributes) return textOf(content);
  const given = attributesOf(attributes);
  return (given.get('rel') ?? 'alternate') === 'alternate'
    ? textOf(content) || (given.get('href') ?? '')
    : '';
}

function detailOf({ content }: XmlElement): Detail[] {
  const parts = new Map(elementsOf(content).map((part) => [part.name, contentOf(part)]));
  const [label, value] = [parts.get('attribute_name'), parts.get('attribute_value')];
  return label && value ? [[label, value]] : [];
}

function readItem(item: XmlElement, { declared, columns }: XmlFeed): Pick<RowData, 'cells' | 'details'> {
  const ofItem = attributesOf(item.attributes);
  const found = new Map<string, { precedence: number; values: string[] }>();
  const details: Detail[] = [];
  const cells: Cell[] = [];
  for (const element of elementsOf(item.content)) {
    const { prefix, name, attributes, content } = element;
    if (content.includes('attribute_name>')) details.push(...detailOf(element));
    const value = contentOf(element);
    if (!value && !attributes.includes('=') && !hasMarkup(content)) cells[columns.named(name).index] = '';
    if (!value) continue;
    const key = prefix ? `xmlns:${prefix}` : 'xmlns';
    const namespace =
      (attributes ? attributesOf(attributes).get(key) : undefined) ?? ofItem.get(key) ?? declared.get(key);
    const [precedence, earlier] = [precedenceOf(prefix, namespace), found.get(name)];
    if (earlier?.precedence === precedence) earlier.values.push(value);
    else if (!earlier || precedence < earlier.precedence) found.set(name, { precedence, values: [value] });
  }
  for (const [name, { values }] of found)
    cells[columns.named(name).index] = values.length === 1 ? values[0] : values;
  return { cells, ...(details.length > 0 && { details }) };
}

const DESCRIPTION = /(?<=<(?:\w{1,20}:)?description>)[\s\S]*?(?=<\/(?:\w{1,20}:)?description>|$)/g;

/** Bare ampersands, and HTML in a description, are common and have one meaning, so they are not checked. */
function withoutFreeText(xml: string): string {
  return xml.replaceAll('&', ' ').replace(DESCRIPTION, (text) => '\n'.repeat(countLines(text)));
}

function toRow(xml: string, line: number, feed: XmlFeed): RowData {
  const validation = XMLValidator.validate(withoutFreeText(xml));
  const [item] = validation === true ? elementsOf(xml) : [];
  if (item) return { line, ...readItem(item, feed) };

  const cells: Cell[] = [];
  for (const [, name = '', id] of xml.matchAll(/<(?:\w{1,20}:)?(item_group_id|id)>([^<]+)/g))
    cells[feed.columns.named(name).index] = id?.trim();
  const { msg, line: within } =
    validation === true ? { msg: 'It is never closed.', line: 1 } : validation.err;
  const cause = msg.slice(0, LIMITS.nameLength).replace(/ \(opened in [^)]*\)/, '');
  return { line: line + within - 1, cells, error: `This item is not valid XML: ${cause}` };
}

async function* itemsOf(text: AsyncIterable<string>, feed: XmlFeed): AsyncGenerator<RowData> {
  let [unread, line, isClosed] = ['', 1, false];
  for await (const chunk of growingChunks(text, () => unread.length)) {
    unread += chunk;
    let done = 0;
    let start: number | undefined;
    for (const { 0: tag, 1: slash, 2: prefix = '', 3: name = '', index } of unread.matchAll(BOUNDARY)) {
      if (prefix !== '' && prefix !== feed.prefix) continue;
      if (!/^(item|entry)$/i.test(name)) {
        if (name) isClosed = slash === '/';
        continue;
      }
      // An item that is never closed ends where the next begins.
      if (start !== undefined) {
        const end = slash ? index + tag.length : index;
        line += countLines(unread.slice(done, start));
        yield toRow(unread.slice(start, end), line, feed);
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

/** The reader of a Google Merchant feed, as RSS or Atom, if that is how the text starts. */
export function merchantXmlReader(head: string): FormatReader | undefined {
  const [root, prefix = ''] = ROOT.exec(head) ?? [];
  if (!root) return undefined;
  const declared = attributesOf(head.slice(0, FIRST_ITEM.exec(head)?.index));
  return (text, context) => {
    const columns = new Columns(googleMerchant, context);
    // A supplemental feed has ids and what changes, but no titles.
    const hasTitles = () => columns.of('title').some(({ isFilled }) => isFilled);
    const finalLayout = () =>
      !context.full && !hasTitles() && isUpdateList(columns) ? updateList : googleMerchant;
    const rows = itemsOf(text, { prefix, declared, columns });
    return assembleProducts({ columns, rows, finalLayout }, googleMerchant, context);
  };
}
