import { AttributeRules } from '../../shared/search/attribute-rules.js';
import { search } from '../../shared/search/search.js';
import { Synonyms } from '../../shared/search/text/synonyms.js';
import { PRODUCT_CONVENTIONS } from '../../subgraphs/commerce/catalog/product-document.js';
import { ProductIndex } from '../../subgraphs/commerce/catalog/product-index.js';
import { resolveProduct } from '../../subgraphs/commerce/catalog/resolve-product.js';
import { productSearchSettings } from '../../subgraphs/commerce/catalog/settings.js';

/** A title alone stands for a record with that title and some price. */
const recordOf = (given) => (typeof given === 'string' ? { attributes: { title: given, price: 10 } } : given);

/** Products in an index, with no database or server behind it. */
export async function indexOf(records, { settings = undefined, synonyms = [] } = {}) {
  const rules = new AttributeRules(PRODUCT_CONVENTIONS, productSearchSettings.schema.parse(settings));
  const fail = ({ err }) => {
    throw err;
  };
  const products = new ProductIndex({
    rules: () => rules,
    resolveProduct,
    locale: () => 'en',
    log: { error: fail },
  });
  const { live } = products;
  await live.replace([Object.entries(records).map(([id, given]) => [id, recordOf(given)])]);

  const target = ({ view = undefined, locale = 'en-US' } = {}) => ({
    index: live.current,
    view,
    locale,
    rules,
    synonyms: new Synonyms(synonyms),
  });
  const ask = (text, query = {}) => search(target(query), { text, limit: 200, ...query });
  const ids = (text, query = {}) => {
    const { results, page } = ask(text, query);
    return results.page(page).map(({ id }) => id);
  };
  return { products, live, target, ask, ids };
}

export const variants = (byId) =>
  Object.fromEntries(Object.entries(byId).map(([id, attributes]) => [id, { attributes }]));
