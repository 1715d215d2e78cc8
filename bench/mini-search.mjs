import MiniSearch from 'minisearch';
import snowball from 'snowball-stemmers';

const BOOSTS = { title: 5, brand: 4, categories: 3, other: 1, description: 1 };

function stemming() {
  const [stemmer, stems] = [snowball.newStemmer('english'), new Map()];
  return (word) => {
    if (!stems.has(word)) stems.set(word, stemmer.stem(word.toLowerCase()));
    return stems.get(word);
  };
}

/** The 50 values that the most products have. Each hit is a product's variants that pass the filter. */
function commonest(hits, field) {
  const counts = new Map();
  for (const variants of hits) {
    for (let at = 0; at < variants.length; at++) {
      const value = variants[at][field];
      const isRepeat = variants.findIndex((variant) => variant[field] === value) < at;
      if (value !== undefined && !isRepeat) counts.set(value, (counts.get(value) ?? 0) + 1);
    }
  }
  return [...counts].sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1)).slice(0, 50);
}

/** The same search as `sqliteSearch`, with MiniSearch. It has no facets, so they are counted from its results. */
export function miniSearch(products, facets) {
  const index = new MiniSearch({
    fields: Object.keys(BOOSTS),
    processTerm: stemming(),
    searchOptions: { combineWith: 'AND', boost: BOOSTS },
  });
  const offersById = [];
  for (const { attributes, categoryPaths, variants } of products) {
    const options = variants.map((variant) => {
      const { brand, material, color, size } = { ...attributes, ...variant.attributes };
      return { price: variant.purchasePrice, brand, material, color, size };
    });
    const other = new Set(options.flatMap(({ material, color, size }) => [material, color, size]));
    const categories = categoryPaths.flat().map(({ name }) => name);
    const id = offersById.push(options) - 1;
    index.add({ ...attributes, id, categories: categories.join(' '), other: [...other].join(' ') });
  }

  return (text, { min, max }) => {
    const isInRange = ({ price }) => min <= price && price <= max;
    const results = index.search(text, { filter: ({ id }) => offersById[id].some(isInRange) });
    const hits = results.map(({ id }) => offersById[id].filter(isInRange));
    return [
      ['total', null, results.length],
      ...results.slice(0, 20).map(({ id, score }) => ['hit', id, score]),
      ...facets.flatMap((field) => commonest(hits, field).map((entry) => [field, ...entry])),
    ];
  };
}
