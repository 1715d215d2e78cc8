/** A facet path, such as `brand/Acme/color/Red`, is a list of choices. Each is `field/value`, escaped as in a URL. */
export const choicesIn = (path: string): string[] => path.match(/[^/]+\/[^/]+/g) ?? [];

/** A facet value's `path` ends with its own choice, after those made in other facets. */
export const choiceEnding = (path: string | null): string => choicesIn(path ?? '').at(-1) ?? '';

/** Sorted, so that one selection has one URL. */
export const pathOf = (choices: readonly string[]): string => choices.toSorted().join('/');
