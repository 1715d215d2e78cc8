import { CATEGORY_FIELD } from '../../../shared/search/document.js';
import type { Field } from '../../../shared/search/indexing/field.js';
import { matchText } from '../../../shared/search/matching/match-text.js';
import { Selection } from '../../../shared/search/results/selection.js';
import { countValues } from '../../../shared/search/results/value-facets.js';
import { withScratch } from '../../../shared/search/storage/scratch.js';
import type { CatalogView } from '../catalog/catalog-view.js';

/** Something that a catalog has, and that a setting can name. */
export interface Choice {
  readonly value: string;
  readonly label: string;
  readonly products?: number;
}

/** The index's own fields, which settings know as `price` and `sale_price`. */
const INTERNAL = /^(?:sku|shown|low)_(?:sale_)?price$/;

/** Case, accents and surrounding spaces are what people get wrong in a name. */
export const loosely = (text: string): string =>
  text.normalize('NFKD').replace(/\p{M}/gu, '').trim().toLowerCase();

export const plainChoice = (value: string): Choice => ({ value, label: value });

export function attributeChoices({ indexView }: CatalogView): Choice[] {
  const used = indexView.shared.values.fields.filter((it) => it.usage.all > 0 && !INTERNAL.test(it.name));
  const names = used.map(({ name }) => name);
  return (names.length > 0 ? [...names, 'price', 'sale_price'] : []).map(plainChoice);
}

export function categoryChoices({ categories }: CatalogView): Choice[] {
  return Array.from(categories.values(), ({ id, path }) => ({
    value: id,
    label: path.map(({ name }) => name).join(' › '),
  }));
}

/** The first `limit` values that pass, from the field's dictionary. Some may no longer be in use. */
function labelsOf(field: Field, passes: (label: string) => boolean, limit: number): string[] {
  const found: string[] = [];
  for (let code = 1; code < field.codeCount && found.length < limit; code++) {
    const label = field.label(code);
    if (passes(label)) found.push(label);
  }
  return found;
}

/** A field with a value for each product, such as a SKU, is not counted in full. */
const MOST_COUNTED = 1000;

/** An attribute's values that contain `text`, with their numbers of products. Private attributes count too. */
export function valueChoices(view: CatalogView, attribute: string, text: string): Choice[] {
  const { indexView, target } = view;
  const name = target.rules.fieldNamed(attribute);
  if (name === CATEGORY_FIELD) return categoryChoices(view);
  const field = indexView.shared.values.field(name);
  if (!field?.hasLabels) return [];

  const sought = loosely(text);
  const values = sought ? labelsOf(field, (it) => loosely(it).includes(sought), MOST_COUNTED) : [];
  const { matches } = matchText(indexView, '', { locale: target.locale });
  const everything = new Selection(indexView, matches, { filters: [], constraints: [] });
  const [commonest, named] = sought ? [0, [{ field: name, values: [text, ...values] }]] : [MOST_COUNTED, []];
  return withScratch(() => countValues(everything, name, commonest, named))
    .filter(({ count }) => count > 0)
    .map(({ value, count }) => ({ ...plainChoice(value), products: count }));
}

/** Without repeats, an exact match first, then the commonest, then by label. */
export function bestChoices(choices: readonly Choice[], text: string, limit: number): Choice[] {
  const sought = loosely(text);
  const found = new Map<string, Choice>();
  for (const choice of choices) {
    const fits = loosely(choice.label).includes(sought) || loosely(choice.value).includes(sought);
    if (fits && (choice.products ?? 0) >= (found.get(choice.value)?.products ?? 0))
      found.set(choice.value, choice);
  }
  const isExact = ({ value }: Choice) => Number(loosely(value) === sought);
  const { compare } = new Intl.Collator('en', { numeric: true });
  return [...found.values()]
    .sort(
      (a, b) => isExact(b) - isExact(a) || (b.products ?? 0) - (a.products ?? 0) || compare(a.label, b.label),
    )
    .slice(0, limit);
}
