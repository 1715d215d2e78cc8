import { readFlag } from '../../normalize/reserved.js';
import { put } from '../../record.js';
import { pairsOf, splitList } from '../rows/cell-syntax.js';
import { columnFields, contentFields, imageFields, namedFields } from '../rows/content.js';
import { type Fields, fieldsFrom, type Layout, type ProductValue, type Table } from '../rows/layout.js';
import { availabilityOf, priceFields, saleFields, stockFields, toCents } from '../rows/offer.js';
import { type Detail, isBlank, Row } from '../rows/row.js';

/** Magento's own bookkeeping among the additional attributes. */
const INTERNAL =
  /^(has_options|required_options|quantity_and_stock_status|links_\w+|samples_title|(shipment|price|sku|weight)_type)$/;

/** `color=Red,size=S`. A value may hold commas, and may be in quotes. */
const pairsIn = (text: string): [string, string][] => pairsOf(text.split(/,(?=\w{1,60}=)/), '=');
const unquoted = (text: string): string =>
  /^".*"$/s.test(text) ? text.slice(1, -1).replaceAll('""', '"') : text;

function detailsOf(row: Row): Detail[] {
  return pairsIn(row.get('details') ?? '')
    .filter(([name]) => !INTERNAL.test(name))
    .map(([name, value]) => [name === 'manufacturer' ? 'brand' : name, splitList(value, '|').map(unquoted)]);
}

/** The options of each child of a configurable product, by its SKU. */
function childrenOf(row: Row): Map<string, Detail[]> {
  const children = new Map<string, Detail[]>();
  for (const pairs of row.get('members')?.split('|').map(pairsIn) ?? []) {
    const sku = pairs.find(([name]) => name === 'sku')?.[1];
    const options = pairs.filter(([name]) => !/^(sku|price|image|default|display)$/.test(name));
    if (!sku) continue;
    const known = children.get(sku) ?? [];
    for (const option of options) known.push(option);
    children.set(sku, known);
  }
  return children;
}

const isOn = (text: string | undefined): boolean => text !== undefined && readFlag(text) !== false;
const isBase = (row: Row): boolean => (row.get('view') ?? 'admin') === 'admin';
const isComposite = (row: Row): boolean => /^(configurable|bundle|grouped)$/i.test(row.get('kind') ?? '');

/** Where a product follows the store's settings, Magento's defaults are assumed: stock is managed, with no backorders. */
function managedStock(row: Row, table: Table): Fields {
  const isManaged = isOn(row.get('defaultTracked')) || isOn(row.get('tracked') ?? '1');
  // What is not managed is always in stock, whatever `is_in_stock` holds.
  if (!isManaged) return {};
  const sellsOn = !isOn(row.get('defaultBackorders')) && isOn(row.get('backorders'));
  return stockFields(row, table, !sellsOn && !isComposite(row));
}

function pricesOf(row: Row, table: Table): Fields {
  if (!/^bundle$/i.test(row.get('kind') ?? '')) return priceFields(row, table);
  // A bundle's special price is the percentage of its price that is paid.
  const [price, share] = [table.numbers.amount(row, 'price'), table.numbers.amount(row, 'salePrice')];
  return { price, ...saleFields(price && share && toCents((price * share) / 100), row, table) };
}

/** A child is shown through its parent, so of its status and visibility only the first counts. */
function fieldsOf(row: Row, options: readonly Detail[] | undefined, table: Table): Fields {
  const hasChildren = row.get('members') !== undefined;
  const slug = row.get('slug');
  const isEnabled = readFlag(row.get('published') ?? '') === true;
  return fieldsFrom(
    namedFields(detailsOf(row), 'detail', table),
    columnFields(row, table),
    options
      ? namedFields(options, 'option', table)
      : { ...contentFields(row, table), url: slug && `/${slug}.html` },
    hasChildren ? {} : pricesOf(row, table),
    managedStock(row, table),
    {
      availability: options ? row.get('published') && isEnabled : availabilityOf(row, table),
      sku: row.get('sku'),
      tax_class: row.get('taxClass'),
    },
    imageFields([row], 'images', table),
  );
}

/** A store view's row holds only what differs, so it is laid over the product's. */
function inView(base: Row, override: Row | undefined, { columns }: Table): Row {
  if (!override) return base;
  const cells = columns.all.map(({ index }) =>
    [override, base].map(({ data }) => data.cells[index]).find((it) => !isBlank(it)),
  );
  return new Row(columns, { line: override.line, cells });
}

function differences(fields: Fields, base: Fields): Fields {
  const changed = Object.keys(fields).filter(
    (name) => JSON.stringify(fields[name]) !== JSON.stringify(base[name]),
  );
  // A sale is one whole: its price and its dates.
  const isSale = (name: string) => /^(private\.)?(scheduled_)?sale_/.test(name);
  const names = changed.some(isSale) ? [...changed, ...Object.keys(fields).filter(isSale)] : changed;
  return Object.fromEntries(names.map((name) => [name, fields[name]]));
}

/** A configurable product lists its children, which have rows of their own. A store view adds a row for a SKU. */
export const magento: Layout = {
  name: 'Magento',
  recognizedBy: [
    'sku',
    'name',
    'price',
    'attribute_set_code|store_view_code|product_online|configurable_variations',
  ],
  columns: {
    sku: 'sku',
    view: 'store_view_code',
    kind: 'product_type',
    members: 'configurable_variations',
    title: 'name',
    description: 'description',
    summary: 'short_description',
    slug: 'url_key',
    categories: 'categories',
    published: 'product_online',
    visibility: 'visibility',
    price: 'price',
    salePrice: 'special_price',
    saleStart: 'special_price_from_date|special_from_date',
    saleEnd: 'special_price_to_date|special_to_date',
    taxClass: 'tax_class_name',
    stock: 'qty',
    inStock: 'is_in_stock',
    tracked: 'manage_stock',
    defaultTracked: 'use_config_manage_stock',
    backorders: 'allow_backorders',
    defaultBackorders: 'use_config_backorders',
    images: 'base_image|additional_images',
    details: 'additional_attributes',
  },
  attributeOf: (heading) =>
    /^(weight|color|size|brand|country_of_manufacture)$/i.test(heading) ? heading : undefined,
  ignored:
    /^(useconfig|msrp|map|bundle|giftmessage|deferred|notify|outofstockqty|isqtydecimal|(enable)?qtyincrements)/,
  syntax: {
    hasEntities: true,
    // The first name is the store's root, which shoppers never see.
    categories: (text) =>
      splitList(text)
        .map((path) => splitList(path, '/'))
        .map((names) => (names.length > 1 || names[0] === 'Default Category' ? names.slice(1) : names)),
    images: (text) => splitList(text).filter((path) => path !== 'no_selection'),
  },
  productOf: (row) => row.get('sku'),
  aliasesOf: (row) => [...childrenOf(row).keys()],
  build(rows, table) {
    const bySku = new Map<string | undefined, Row[]>();
    for (const row of rows) {
      const known = bySku.get(row.get('sku'));
      if (known) known.push(row);
      else bySku.set(row.get('sku'), [row]);
    }
    const sku = (rows.find((row) => row.get('members')) ?? rows[0]).get('sku');

    function rowOf(of: string | undefined, view?: string): Row {
      const own = bySku.get(of) ?? [];
      const base = own.findLast(isBase) ?? own[0] ?? rows[0];
      return inView(
        base,
        view === undefined ? undefined : own.find((row) => row.get('view') === view),
        table,
      );
    }
    const head = rowOf(sku);
    for (const [repeated, own] of bySku)
      if (own.filter(isBase).length > 1) table.warn('DUPLICATE_ID', repeated ?? '', head.line);
    if (/^bundle$/i.test(head.get('kind') ?? ''))
      table.warn(
        'PARTLY_READ',
        `${sku} is a bundle, sold at its own price and without its choices`,
        head.line,
      );

    const children = [...childrenOf(head)].filter(([child]) => {
      if (!bySku.has(child))
        table.warn('PARTLY_READ', `${child}, a child of ${sku}, is not in the file`, head.line);
      return bySku.has(child);
    });
    const attributes = fieldsOf(head, undefined, table);
    const variants = new Map(
      children.map(([child, options]) => [child, fieldsOf(rowOf(child), options, table)]),
    );
    const wrap = (entries: [string, Fields][]) =>
      entries.length > 0 && {
        variants: Object.fromEntries(entries.map(([id, it]) => [id, { attributes: it }])),
      };

    // A view holds only the products that list it, and a store view shows them all.
    const views: Record<string, ProductValue> = {};
    for (const view of table.views) {
      if (view === 'admin') continue;
      const changed = (of: string | undefined, options: Detail[] | undefined, base: Fields = {}): Fields =>
        bySku.get(of)?.some((row) => row.get('view') === view)
          ? differences(fieldsOf(rowOf(of, view), options, table), base)
          : {};
      const overrides = children.map(([child, options]): [string, Fields] => [
        child,
        changed(child, options, variants.get(child)),
      ]);
      put(views, view, {
        attributes: changed(sku, undefined, attributes),
        ...wrap(overrides.filter(([, it]) => Object.keys(it).length > 0)),
      });
    }
    return { attributes, ...wrap([...variants]), ...(Object.keys(views).length > 0 && { views }) };
  },
};
