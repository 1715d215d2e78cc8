import { z } from 'zod';
import { editDistance } from '../../edit-distance.js';
import { quote } from '../../errors.js';

type RawIssue = z.core.$ZodRawIssue;

const TYPES: Readonly<Record<string, string>> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list, as in [a, b]',
  tuple: 'a list, as in [a, b]',
};

const FORMATS: Readonly<Record<string, string>> = {
  email: 'an email address',
  url: 'a URL such as https://example.com',
  date: 'a date such as 2027-02-14',
  datetime: 'a time such as 2027-02-14T09:00:00Z',
};

const MAX_NAME_LENGTH = 100;
const KEYS_SHOWN = 3;

const either = new Intl.ListFormat('en-GB', { type: 'disjunction' });
const simplified = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** The name that was probably meant: the nearest by spelling, else the only one that holds it or that it holds. */
function nearestName(written: string, names: readonly string[]): string | undefined {
  const typed = simplified(written.slice(0, MAX_NAME_LENGTH));
  const limit = Math.max(1, Math.floor(typed.length / 3));
  const [nearest] = names
    .map((name) => ({ name, distance: editDistance(typed, simplified(name), limit) }))
    .filter(({ distance }) => distance <= limit && distance < typed.length)
    .sort((a, b) => a.distance - b.distance);
  const overlap = (a: string, b: string) => b.length > 2 && a.includes(b);
  const related = names.filter(
    (name) => overlap(simplified(name), typed) || overlap(typed, simplified(name)),
  );
  return nearest?.name ?? (related.length === 1 ? related[0] : undefined);
}

function suggestion(written: unknown, names: readonly string[]): string {
  const name = typeof written === 'string' ? nearestName(written, names) : undefined;
  return name === undefined ? '' : ` Did you mean ${quote(name)}?`;
}

export function unknownKey(key: string, known: readonly string[]): string {
  return `Unknown key ${quote(key)}.${suggestion(key, known)} Known: ${known.toSorted().join(', ')}.`;
}

const keysOf = ({ inst }: RawIssue): string[] => (inst instanceof z.ZodObject ? Object.keys(inst.shape) : []);

function oneOf(values: readonly unknown[], written: unknown): string {
  const names = values.map(String);
  const guess = suggestion(written, names);
  return `Expected ${either.format(names)}${guess && `.${guess}`}`;
}

function mapOf(keys: readonly string[]): string {
  return keys.length > 0
    ? `keys with values (${keys.slice(0, KEYS_SHOWN).join(', ')}${keys.length > KEYS_SHOWN ? ', …' : ''})`
    : 'names with values, as in { name: value }';
}

function bounded(origin: string, relation: string, bound: number | bigint): string {
  const isOne = Number(bound) === 1;
  if (origin === 'string') return `Expected ${relation} ${bound} ${isOne ? 'character' : 'characters'}`;
  if (origin === 'array') return `Expected a list of ${relation} ${bound} ${isOne ? 'entry' : 'entries'}`;
  return `Expected a number of ${relation} ${bound}`;
}

/** What each alternative of a union expects, or the values of its discriminator. */
function alternatives(issue: Extract<RawIssue, { code: 'invalid_union' }>): string {
  const { inst, discriminator, input } = issue;
  if (inst instanceof z.ZodDiscriminatedUnion && typeof discriminator === 'string') {
    return oneOf([...(inst._zod.propValues[discriminator] ?? [])], Reflect.get(Object(input), discriminator));
  }
  const expectations = issue.errors.flatMap(([first]) =>
    first ? [first.path.length > 0 ? `a valid ${z.core.toDotPath(first.path)}` : first.message] : [],
  );
  return `Expected ${[...new Set(expectations)].map((it) => it.replace(/^Expected /, '')).join(', or ')}`;
}

/** Says what to write, where a schema has no message of its own. It quotes no value, since one may be a secret. */
export function explainMistake(issue: RawIssue): string {
  switch (issue.code) {
    case 'unrecognized_keys':
      return unknownKey(issue.keys[0] ?? '', keysOf(issue));
    case 'invalid_type':
      return `Expected ${TYPES[issue.expected] ?? mapOf(keysOf(issue))}`;
    case 'invalid_value':
      return oneOf(issue.values, issue.input);
    case 'invalid_union':
      return alternatives(issue);
    case 'too_small':
      return bounded(issue.origin, issue.inclusive === false ? 'more than' : 'at least', issue.minimum);
    case 'too_big':
      return bounded(issue.origin, issue.inclusive === false ? 'less than' : 'at most', issue.maximum);
    case 'not_multiple_of':
      return `Expected a multiple of ${issue.divisor}`;
    case 'invalid_format':
      return `Expected ${FORMATS[issue.format] ?? `text of the form ${issue.pattern ?? issue.format}`}`;
    default:
      return 'This value is not allowed here';
  }
}
