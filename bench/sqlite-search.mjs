import { connectSqlite } from '../dist/shared/database/sqlite/driver.js';

const SCHEMA = `
  CREATE VIRTUAL TABLE words USING fts5(title, brand, categories, other, description, tokenize = 'porter', content = '');
  CREATE TABLE products (id INTEGER PRIMARY KEY, brand TEXT, material TEXT);
  CREATE TABLE variants (product INTEGER, place INTEGER, price REAL, color TEXT, size TEXT, PRIMARY KEY (product, place)) WITHOUT ROWID;`;

const countsOf = (field) =>
  `SELECT * FROM (SELECT '${field}', ${field}, count(DISTINCT id) AS n FROM hits WHERE ${field} IS NOT NULL
    GROUP BY ${field} ORDER BY n DESC, ${field} LIMIT 50)`;

/** One statement, which matches once and then reads the page, the total and each facet from that. */
const searchSql = (facets) => `
  WITH matched AS MATERIALIZED (SELECT rowid AS id, bm25(words, 5, 4, 3, 1, 1) AS score FROM words WHERE words MATCH ?),
  hits AS MATERIALIZED (
    SELECT matched.id, score, brand, material, color, size
    FROM matched JOIN products USING (id) JOIN variants ON product = matched.id WHERE price BETWEEN ? AND ?)
  SELECT 'total', NULL, count(DISTINCT id) FROM hits
  UNION ALL SELECT * FROM (SELECT DISTINCT 'hit', id, score FROM hits ORDER BY score, id LIMIT 20)
  UNION ALL ${facets.map(countsOf).join(' UNION ALL ')}`;

/** Faceted search over resolved products with SQLite's FTS5, in memory. It returns rows of kind, value and count. */
export function sqliteSearch(products, facets) {
  const db = connectSqlite(':memory:');
  db.exec(SCHEMA);
  const addWords = db.prepare(
    'INSERT INTO words (rowid, title, brand, categories, other, description) VALUES (?, ?, ?, ?, ?, ?)',
  );
  const addProduct = db.prepare('INSERT INTO products VALUES (?, ?, ?)');
  const addOffer = db.prepare('INSERT INTO variants VALUES (?, ?, ?, ?, ?)');
  db.transaction(() => {
    let id = 0;
    for (const { attributes, categoryPaths, variants } of products) {
      id++;
      const { title, brand, material, description } = attributes;
      const options = variants.map((variant) => ({ ...attributes, ...variant.attributes }));
      const other = new Set([material, ...options.flatMap(({ color, size }) => [color, size])]);
      const categories = categoryPaths.flat().map(({ name }) => name);
      addWords.run(id, title, brand, categories.join(' '), [...other].join(' '), description);
      addProduct.run(id, brand, material);
      for (const [place, { color, size }] of options.entries())
        addOffer.run(id, place, variants[place].purchasePrice, color, size);
    }
  })();
  db.exec("INSERT INTO words (words) VALUES ('optimize'); ANALYZE");
  const statement = db.prepare(searchSql(facets)).raw();
  return (text, { min, max }) => statement.all(text, min, max);
}
