import { type Command, InvalidArgumentError } from 'commander';
import { startTime } from '../../shared/config/period.js';
import { parseInput } from '../../shared/http/input.js';
import { previewScope } from '../../shared/merchandising/preview.js';
import { readFilterExpression } from '../../shared/search/syntax/filter-expression.js';
import { readSortKeys } from '../../shared/search/syntax/search-params.js';
import { openCatalog } from '../../subgraphs/commerce/catalog/catalog.js';
import type { CatalogView } from '../../subgraphs/commerce/catalog/catalog-view.js';
import { formatAmount } from '../../subgraphs/commerce/catalog/presentation/price.js';
import { currencyOf } from '../../subgraphs/commerce/catalog/product.js';
import { type ProductAnswer, searchProducts } from '../../subgraphs/commerce/search/search-products.js';
import { followSales } from '../../subgraphs/commerce/stock/sales.js';
import { requireStore, withStore } from '../store.js';
import { requestedView } from './catalog-view.js';
import { describeExplanation, explanationOf } from './search-explanation.js';
import { type StoreFlags, storeCommand } from './store-command.js';
import { printable, table } from './table.js';

interface SearchFlags extends StoreFlags {
  readonly catalog?: string;
  readonly view?: string;
  readonly filter?: string[];
  readonly sort?: string;
  readonly limit: number;
  readonly offset?: number;
  readonly json?: boolean;
  readonly category?: string;
  readonly channel?: string;
  readonly campaign?: string;
  readonly at?: string;
  readonly explain?: boolean;
  readonly product?: string;
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Expected a whole number.');
  return Number(text);
}

function reportOf(catalogView: CatalogView, answer: ProductAnswer) {
  const { results, text, price, isRelaxed, correction } = answer;
  const items = answer.products().map(({ product, score }) => ({
    id: product.id,
    title: product.name ?? '',
    salePriceRange: product.salePriceRange,
    currency: currencyOf(product, catalogView.scope),
    score,
  }));
  const interpretation = { text, ...price, relaxed: isRelaxed, partialFrom: results.partialFrom };
  return { total: results.total, autoCorrectQuery: correction?.text, interpretation, items };
}

function describe(
  { total, autoCorrectQuery, interpretation, items }: ReturnType<typeof reportOf>,
  offset: number,
  locale: string,
) {
  const { minPrice, maxPrice, relaxed, partialFrom } = interpretation;
  const rows = items.map(({ id, title, salePriceRange, currency, score }, at) => {
    const prices = [...new Set(salePriceRange)].map((amount) => formatAmount(amount, currency, locale));
    return [String(offset + at + 1), id, title, prices.join(' to '), score.toFixed(2)];
  });
  const lines = [
    autoCorrectQuery && `Corrected to: ${printable(autoCorrectQuery)}`,
    (minPrice ?? maxPrice) !== undefined && `Price: [${minPrice ?? '*'} TO ${maxPrice ?? '*'}]`,
    relaxed && 'No product has every word. These have some of them.',
    partialFrom !== undefined && `From number ${partialFrom + 1} on, products have only some of the words.`,
    rows.length > 0 && table([['#', 'ID', 'TITLE', 'PRICE', 'SCORE'], ...rows]),
    total === 0 ? 'No products found.' : `${items.length} of ${total}`,
  ];
  return lines.filter(Boolean).join('\n');
}

async function searchCatalog(words: string[], flags: SearchFlags): Promise<void> {
  const query = {
    text: words.join(' '),
    category: flags.category,
    filters: (flags.filter ?? []).flatMap((filter) => readFilterExpression(filter, 'The filter')),
    sort: readSortKeys(flags.sort ?? ''),
    offset: flags.offset,
    limit: flags.limit,
  };
  requireStore(flags);
  await withStore(flags, async (store) => {
    const catalog = await openCatalog(store);
    await followSales(store, catalog);
    await catalog.saveSnapshots();
    const at = flags.at === undefined ? undefined : parseInput(startTime, flags.at, 'The option --at');
    const scope = previewScope(store.config, { channel: flags.channel, campaign: flags.campaign, at });
    const catalogView = requestedView(catalog, scope, flags);
    const answer = searchProducts(catalogView, query);
    const report = reportOf(catalogView, answer);
    const explanation =
      flags.explain || flags.product ? explanationOf(catalogView, answer, flags.product) : undefined;
    if (flags.json) return console.log(JSON.stringify({ ...report, explanation }));
    console.log(describe(report, flags.offset ?? 0, catalogView.scope.locale));
    if (explanation) console.log(`\n${describeExplanation(explanation)}`);
  });
}

export function searchCommand(): Command {
  return storeCommand('search')
    .description('search the products as a shopper would, and print a table')
    .argument('<text...>', 'the query, or "*" for everything')
    .option('--catalog <name>', "the catalog, in place of the default channel's")
    .option('--view <id>', "the view, in place of the default channel's")
    .option('--filter <fq>', 'such as color:red; can be repeated', (next, all: string[] = []) => [
      ...all,
      next,
    ])
    .option('--sort <fields>', 'such as "purchasePrice desc"')
    .option('--limit <count>', 'how many to show', wholeNumber, 20)
    .option('--offset <count>', 'how many to skip', wholeNumber)
    .option('--category <id>', 'search within a category')
    .option('--channel <name>', 'the channel, in place of the default one')
    .option('--campaign <id>', 'a campaign to preview')
    .option('--at <time>', 'a date or time to preview')
    .option('--explain', 'say why each product stands where it does')
    .option('--product <id>', 'explain this product alone, also when it is missing')
    .option('--json', 'print one JSON object')
    .action(searchCatalog);
}
