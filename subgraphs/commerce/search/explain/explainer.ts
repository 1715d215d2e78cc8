import { scalarsOf } from '../../../../shared/search/document.js';
import { matchedFields } from '../../../../shared/search/matching/matched-fields.js';
import { orderOf } from '../../../../shared/search/results/order.js';
import { languageOf } from '../../../../shared/search/text/language.js';
import { wordsOf } from '../../../../shared/search/text/words.js';
import type { CatalogView } from '../../catalog/catalog-view.js';
import type { Product } from '../../catalog/product.js';
import { currencyOf, defaultVariant } from '../../catalog/product.js';
import { productDocument } from '../../catalog/product-document.js';
import type { MatchedField, ProductCard, RankedProduct, RuleEffect } from '../../generated/admin.js';
import { removes } from '../../merchandising/actions.js';
import { Ranking } from '../../merchandising/ranking.js';
import { weightIn } from '../learnt-ranking.js';
import type { ProductAnswer } from '../search-products.js';
import { effectsIn, nameOf, presentRule } from './effects.js';
import { learntEffects } from './learnt-effects.js';

/** Says why a search came out as it did. It names private attributes, and so is for admins alone. */
export class Explainer {
  readonly catalogView: CatalogView;
  readonly answer: ProductAnswer;
  readonly #ranking: Ranking;
  readonly #effectsAt: (hitIndex: number) => RuleEffect[];

  constructor(catalogView: CatalogView, answer: ProductAnswer) {
    this.catalogView = catalogView;
    this.answer = answer;
    const { selection } = answer.results;
    const actions = answer.merchandising.actions.filter((action) => !removes(action));
    this.#ranking = new Ranking(actions, selection, orderOf(selection, []));
    this.#effectsAt = effectsIn(this.#ranking, actions, answer.merchandising.isSorted);
  }

  overview() {
    const { rules, modes, precision, redirect, isSorted } = this.answer.merchandising;
    const conflicts = isSorted ? [] : this.#ranking.pins.conflicts;
    return {
      campaign: this.catalogView.scope.campaign,
      redirect: redirect?.url,
      rules: rules.map(presentRule),
      conflicts: conflicts.map(
        ({ action, winner }) =>
          `Position ${winner.position} goes to ${nameOf(winner.action)}, over ${nameOf(action)}.`,
      ),
      settings: Object.entries(modes).map(([name, { value, source }]) => ({
        name,
        value,
        source,
        applied: name === 'precision' ? precision : value,
      })),
    };
  }

  page(): RankedProduct[] {
    const { offset } = this.answer.page;
    return this.answer.products().map(({ product }, at) => this.ranked(product, offset + at + 1));
  }

  /** For a product that is among the results. */
  ranked(product: Product, position: number): RankedProduct {
    const { view, matches } = this.answer.results.selection;
    const hitIndex = matches.ordinals.indexOf(view.ordinalOf(product.id) ?? -1);
    const score = matches.weights[hitIndex] ?? 0;
    const byText = this.answer.learnt?.byText;
    const relevance = byText ? (weightIn(byText, matches.ordinals[hitIndex] ?? -1) ?? 0) : score;
    const learnt = learntEffects(this.catalogView, this.answer, product.id);
    const { isSorted } = this.answer.merchandising;
    const boosted = isSorted ? undefined : this.#ranking.scores?.[hitIndex];
    const effects = this.#effectsAt(hitIndex);
    const pinnedBy = isSorted ? undefined : this.#ranking.pins.byHitIndex.get(hitIndex)?.action;
    // A lock that lost its position still holds the product next to it.
    const decisive = effects.find((it) => (pinnedBy ? it.operation === pinnedBy.operation : it.applied));
    return {
      position,
      card: this.card(product),
      summary: decisive?.description ?? this.#plainReason(hitIndex, learnt),
      relevance,
      score: boosted ?? score,
      matchedFields: this.matchedFields(product),
      effects,
      learnt,
    };
  }

  card(product: Product): ProductCard {
    const { id, attributes, listPrice, purchasePrice, salePriceRange } = product;
    const [picture] = [attributes, defaultVariant(product)?.attributes].flatMap((it) =>
      [it?.thumb_image, it?.large_image].flatMap(scalarsOf).map(String),
    );
    const [title, currency] = [product.name ?? id, currencyOf(product, this.catalogView.scope)];
    return { id, title, picture, listPrice, purchasePrice, salePriceRange, currency };
  }

  matchedFields(product: Product): MatchedField[] {
    const { rules, locale, synonyms } = this.catalogView.target;
    const language = languageOf(locale);
    const typed = wordsOf(this.answer.text);
    const alike = synonyms?.within(typed, language).flatMap(({ phrases }) => phrases.flat()) ?? [];
    const words = [...new Set([...typed, ...alike])].filter((word) => !language.stopWords.has(word));
    const matched = matchedFields(productDocument(product), words.map(language.stem), rules, locale);
    return Array.from(matched, ([field, stems]) => ({
      field,
      words: words.filter((word) => stems.includes(language.stem(word))),
    }));
  }

  #plainReason(hitIndex: number, learnt: readonly string[]): string {
    if (this.answer.results.selection.isFiller?.[hitIndex])
      return 'It has only some of the words, and fills up a short result.';
    if (this.answer.merchandising.isSorted) return "It stands by the shopper's sort.";
    if (learnt.length > 0)
      return `It stands by ${this.answer.text === '' ? '' : 'the text and by '}what shoppers chose.`;
    return this.answer.text === ''
      ? 'No rule moves it, so it stands by its id.'
      : 'It stands by how well it matches the text.';
  }
}
