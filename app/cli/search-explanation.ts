import type { CatalogView } from '../../subgraphs/commerce/catalog/catalog-view.js';
import { Explainer } from '../../subgraphs/commerce/search/explain/explainer.js';
import { explainProduct } from '../../subgraphs/commerce/search/explain/verdict.js';
import type { ProductAnswer } from '../../subgraphs/commerce/search/search-products.js';
import { printable } from './table.js';

/** Of the products on the page, or of the one that is asked about. */
export function explanationOf(catalogView: CatalogView, answer: ProductAnswer, productId?: string) {
  const explainer = new Explainer(catalogView, answer);
  const products =
    productId === undefined
      ? explainer.page().map((it) => ({ id: it.card.id, ...it }))
      : [{ id: productId, ...explainProduct(explainer, productId) }];
  return { ...explainer.overview(), products };
}

export function describeExplanation(explanation: ReturnType<typeof explanationOf>): string {
  const { campaign, rules, settings, redirect, conflicts, products } = explanation;
  const modes = settings.map(({ name, applied, value, source }) =>
    applied === value
      ? `${name} ${value} (${source})`
      : `${name} ${applied} in place of ${value} (${source})`,
  );
  const lines = [
    ...(campaign ? [`Campaign: ${campaign}`] : []),
    `Rules: ${rules.map(({ id }) => id).join(', ') || 'none'}`,
    `Settings: ${modes.join(', ')}`,
    ...(redirect ? [`Redirect: ${redirect}`] : []),
    ...conflicts,
    ...products.flatMap(({ id, position, summary, matchedFields, effects, learnt }) => [
      '',
      `${position ? `${position}. ` : ''}${id}: ${summary}`,
      ...matchedFields.map(({ field, words }) => `   ${field} has ${words.join(', ')}`),
      ...learnt.map((sentence) => `   ${sentence}`),
      ...effects.filter((it) => it.description !== summary).map(({ description }) => `   ${description}`),
    ]),
  ];
  return lines.map(printable).join('\n');
}
