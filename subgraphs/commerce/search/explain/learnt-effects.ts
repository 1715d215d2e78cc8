import type { CatalogView } from '../../catalog/catalog-view.js';
import { POPULARITY_BOOST, weightIn } from '../learnt-ranking.js';
import type { ProductAnswer } from '../search-products.js';

/** What shoppers' events do for a product in one search, as sentences with the stronger effect first. */
export function learntEffects(catalogView: CatalogView, { learnt }: ProductAnswer, id: string): string[] {
  if (!learnt) return [];
  const effects: string[] = [];
  const choice = learnt.choices.find(({ productId }) => productId === id);
  if (choice) {
    const isMatched = weightIn(learnt.byText, catalogView.indexView.ordinalOf(id) ?? -1) !== undefined;
    const share = `It has ${Number((100 * choice.share).toPrecision(2))}% of what shoppers chose after this search`;
    effects.push(
      isMatched ? `${share}, which lifts it.` : `${share}, so it is found without having the words.`,
    );
  }
  const factor = (1 + POPULARITY_BOOST * catalogView.learnt.measure('popularity', id)).toFixed(2);
  if (factor !== '1.00') effects.push(`Its popularity multiplies its score by ${factor}.`);
  return effects;
}
