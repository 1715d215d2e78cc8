import './search.css';
import { Link, useLocation } from 'wouter';
import { useGraph } from '../graph/hooks';
import { present } from '../graph/request';
import { moneyOf } from '../product/price';
import { ProductGrid } from '../product/product-grid';
import { IS_DEMO } from '../ui/shop';
import { Empty, Heading, Waiting } from '../ui/states';
import { facetsOf, priceLabel } from './facet-options';
import { choicesIn, pathOf } from './facet-path';
import { Facets } from './facets';
import { FindItems } from './generated/search';
import { type Search, searchUrl, useSearch } from './search-url';
import { useRedirect } from './use-redirect';

const PAGE_SIZE = 24;
const SORTS = { '': 'Best match', purchasePrice: 'Lowest price', '-purchasePrice': 'Highest price' };
const IDEAS = ['candles under 25', 'linen shirt', 'sofa between 500 and 1500', 'gift'];

function Welcome() {
  if (!IS_DEMO) return <Heading>All products</Heading>;
  return (
    <div className="stack welcome">
      <Heading>Good things for home and wardrobe</Heading>
      <p className="row">
        Search as you would say it:
        {IDEAS.map((text) => (
          <Link key={text} className="chip" to={searchUrl({ text })}>
            {text}
          </Link>
        ))}
      </p>
    </div>
  );
}

function Chip({ label, without }: { label: string; without: string }) {
  return (
    <Link className="chip" to={without} aria-label={`Remove ${label}`}>
      {label} <span aria-hidden>×</span>
    </Link>
  );
}

function Pages({ search, pages }: { search: Search; pages: number }) {
  const { page } = search;
  if (pages < 2) return null;
  return (
    <nav className="row pages" aria-label="Pages">
      {page > 1 && <Link to={searchUrl({ ...search, page: Math.min(page - 1, pages) })}>Previous</Link>}
      <span className="muted">
        Page {page} of {pages}
      </span>
      {page < pages && <Link to={searchUrl({ ...search, page: page + 1 })}>Next</Link>}
    </nav>
  );
}

export function SearchPage() {
  const search = useSearch();
  const [, navigate] = useLocation();
  const { text, facetPath, sort, page } = search;
  const variables = { text, facetPath, sort, offset: (page - 1) * PAGE_SIZE, limit: PAGE_SIZE };
  const query = useGraph(FindItems, variables, { keepPrevious: true, isSearch: true });
  const isPlainSearch = !query.isPlaceholderData && !facetPath && !sort && page === 1;
  const isLeaving = useRedirect(
    isPlainSearch ? query.data?.findItemsByKeyword?.queryHint?.redirectHint?.url : null,
  );
  if (!query.data || isLeaving) return <Waiting query={query} />;
  if (!query.data.findItemsByKeyword) return <Empty title="Search is not available" />;

  const { total, interpretation, queryHint, ...found } = query.data.findItemsByKeyword;
  const { minPrice = null, maxPrice = null } = interpretation ?? {};
  const items = present(found.items);
  const currency = moneyOf(items[0]?.purchasePrice)?.currency ?? interpretation?.currency;
  const facets = facetsOf(found.facetResult, currency);
  const chosen = choicesIn(facetPath);
  const chosenOptions = facets
    .flatMap(({ options }) => options)
    .filter(({ choice }) => chosen.includes(choice));
  const partialFrom = interpretation?.partialFrom ?? null;
  // While the last search's products are still on show, a click on one says nothing about this search.
  const foundBy = query.isPlaceholderData ? undefined : { text, offset: variables.offset };
  const urlWith = (change: Partial<Search>) => searchUrl({ ...search, page: 1, ...change });
  const urlChoosing = (choices: readonly string[]) => urlWith({ facetPath: pathOf(choices) });

  return (
    <div className="stack" aria-busy={query.isPlaceholderData}>
      {text ? <Heading>{`Results for “${text}”`}</Heading> : <Welcome />}
      {queryHint?.autoCorrectQuery && <p>Showing results for “{queryHint.autoCorrectQuery}”.</p>}
      {interpretation?.relaxed && <p>Nothing quite matches, so these have some of those words.</p>}
      {partialFrom !== null && !interpretation?.relaxed && (
        <p>
          {partialFrom === 0 ? 'These' : `Products after the first ${partialFrom}`} have only some of those
          words.
        </p>
      )}
      <div className="row spread">
        <div className="row">
          <p role="status">{total === 1 ? '1 product' : `${total} products`}</p>
          {(minPrice ?? maxPrice) !== null && (
            <Chip
              label={priceLabel(minPrice, maxPrice, currency)}
              without={urlWith({ text: interpretation?.text ?? '' })}
            />
          )}
          {chosenOptions.map(({ choice, name }) => (
            <Chip key={choice} label={name} without={urlChoosing(chosen.filter((it) => it !== choice))} />
          ))}
          {facetPath && <Link to={urlChoosing([])}>Clear filters</Link>}
        </div>
        <label className="row sort">
          Sort by
          <select value={sort} onChange={({ target }) => navigate(urlWith({ sort: target.value }))}>
            {Object.entries(SORTS).map(([value, name]) => (
              <option key={value} value={value}>
                {name}
              </option>
            ))}
          </select>
        </label>
      </div>
      <div className={facets.length > 0 ? 'results' : undefined}>
        {facets.length > 0 && (
          <Facets facets={facets} chosen={chosen} onChange={(it) => navigate(urlChoosing(it))} />
        )}
        <section className="stack">
          {items.length > 0 ? (
            <>
              <h2 className="unseen">Products</h2>
              <ProductGrid items={items} search={foundBy} />
            </>
          ) : (
            <div className="stack message">
              <h2>Nothing found</h2>
              <p>Try other words, or take a filter off.</p>
            </div>
          )}
          <Pages search={search} pages={Math.ceil(total / PAGE_SIZE)} />
        </section>
      </div>
    </div>
  );
}
