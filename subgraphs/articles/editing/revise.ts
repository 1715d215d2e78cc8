import { isDeepStrictEqual } from 'node:util';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { inParts } from '../../../shared/feeds/documents/parts.js';
import { asFeedError } from '../../../shared/feeds/errors.js';
import { LIMITS } from '../../../shared/feeds/limits.js';
import { checkName } from '../../../shared/feeds/names.js';
import { normalizeAttribute } from '../../../shared/feeds/normalize/attributes.js';
import { NormalizeContext } from '../../../shared/feeds/normalize/context.js';
import { type Attributes, type AttributeValue, own } from '../../../shared/feeds/record.js';
import { feedSettings } from '../../../shared/feeds/settings.js';
import { isObject } from '../../../shared/is-object.js';
import { isoTimeOf, viewsOf } from '../catalog/article.js';
import type { Edits, Overrides } from '../catalog/editorial.js';
import { formValueOf } from './article-form.js';
import type { WorkingCopy } from './working-copy.js';

/** One edit of an article. */
export interface Revision {
  /** New values by name. `null` or an empty text removes one, and `undefined` leaves it. */
  readonly attributes?: unknown;
  /** Attributes that go back to following the feed. */
  readonly reset?: readonly string[] | null;
  /** Limits `attributes` and `reset` to this view. */
  readonly view?: string | null;
  /** The views that the article is in. Empty for all of them. */
  readonly views?: readonly string[] | null;
}

const refuse = (message: string) => new StoregraphError('BAD_USER_INPUT', message);

/** A shop's renamings are for its exporter's names, and do not apply to an editor. */
const NO_RENAMING = feedSettings.schema.parse(undefined);

/** Puts a value through the rules of a feed, so that both store the same kinds of thing. */
function normalized(
  name: string,
  value: unknown,
  context: NormalizeContext,
): [string, AttributeValue | null][] {
  const storedName = context.storedName(name);
  const given = storedName === 'body' && typeof value === 'string' ? inParts(value) : value;
  const attributes = normalizeAttribute(name, given, context);
  const date = own(attributes, 'publication_date');
  if (date !== undefined && isoTimeOf(String(date)) === undefined) {
    throw refuse(`publication_date must be a date such as 2027-03-01, not ${quote(String(date))}.`);
  }
  return [[storedName, null], ...Object.entries(attributes)];
}

/** A form sends every field back. Unchanged ones must not become overrides, which would mask the feed. */
function changesIn(given: Record<string, unknown>, shown: Attributes): Overrides {
  const context = new NormalizeContext('articles', NO_RENAMING, () => {});
  const changed = Object.entries(given)
    .filter(([name, value]) => value !== undefined && !isDeepStrictEqual(value, formValueOf(shown, name)))
    .flatMap(([name, value]) => normalized(checkName(name, 'attribute name'), value, context));
  const differing = [...new Map(changed)].filter(
    ([name, it]) => !isDeepStrictEqual(it, own(shown, name) ?? null),
  );
  return Object.fromEntries(differing);
}

function revised(copy: WorkingCopy, { attributes, reset, view, views }: Revision): Edits {
  const given = attributes ?? {};
  if (!isObject(given)) throw refuse('attributes must be an object of names and values.');
  const listed = views && [...new Set(views.map((it) => checkName(it, 'view id')))];
  const current = viewsOf(copy.record);
  if (view && !(listed ?? current).includes(view)) {
    throw refuse(`The article does not name the view ${quote(view)}. Add it to its views first.`);
  }

  const { edits } = copy;
  const before = (view ? own(edits.viewAttributes, view) : edits.attributes) ?? {};
  const merged = Object.entries({ ...before, ...changesIn(given, copy.attributesIn(view ?? undefined)) });
  const after = Object.fromEntries(merged.filter(([name]) => !reset?.includes(name)));
  const overrides = view
    ? { viewAttributes: { ...edits.viewAttributes, [view]: after } }
    : { attributes: after };
  return {
    ...edits,
    ...(!isDeepStrictEqual(after, before) && overrides),
    ...(listed && !isDeepStrictEqual(listed, current) && { views: listed }),
  };
}

/** Adds an edit to the copy's unpublished changes. */
export function revise(copy: WorkingCopy, revision: Revision): void {
  try {
    const edits = revised(copy, revision);
    if (JSON.stringify(edits).length > LIMITS.recordLength) throw refuse('The article would grow too large.');
    copy.redraft(edits);
  } catch (error) {
    throw error instanceof StoregraphError ? error : refuse(asFeedError(error).message);
  }
}
