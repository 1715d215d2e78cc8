type Scalar = string | number | boolean;
export type Value = Scalar | readonly Scalar[] | readonly (readonly { readonly name: string }[])[];

interface StoredLevel {
  readonly attributes?: Readonly<Record<string, Value>>;
  readonly variants?: Readonly<Record<string, StoredLevel>>;
  readonly views?: Readonly<Record<string, StoredLevel>>;
  readonly exclude_from_view?: boolean;
}

/** A product, a variant or a view. Maps, because a feed may name anything `constructor`. */
export interface Level {
  readonly attributes: ReadonlyMap<string, Value>;
  readonly variants: ReadonlyMap<string, Level>;
  readonly views: ReadonlyMap<string, Level>;
  readonly isExcluded: boolean;
}

export interface ShownProduct {
  readonly id: string;
  readonly catalog: string;
  readonly product: Level;
}

const levelsOf = (stored: StoredLevel['variants'] = {}): Map<string, Level> =>
  new Map(Object.entries(stored).map(([id, it]) => [id, levelOf(it)]));

function levelOf({ attributes = {}, variants, views, exclude_from_view = false }: StoredLevel): Level {
  return {
    attributes: new Map(Object.entries(attributes)),
    variants: levelsOf(variants),
    views: levelsOf(views),
    isExcluded: exclude_from_view,
  };
}

export const readProduct = (json: string): Level => levelOf(JSON.parse(json));

export function textOf(value: Value | undefined): string {
  if (typeof value !== 'object') return String(value ?? '');
  return value.map((it) => (typeof it === 'object' ? it.map(({ name }) => name).join(' › ') : it)).join(', ');
}

export function pictureOf({ attributes, variants }: Level): string | undefined {
  const levels = [attributes, ...Array.from(variants.values(), (it) => it.attributes)];
  const links = levels.flatMap((it) => [it.get('large_image'), it.get('thumb_image')].flat());
  return links.find((link) => typeof link === 'string');
}
