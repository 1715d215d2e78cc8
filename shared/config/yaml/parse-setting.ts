import { z } from 'zod';
import { explainMistake } from './mistakes.js';
import { configErrorAt, isEmpty, nearest, type Path, type Tree } from './tree.js';
import type { Environment } from './variables.js';
import { resolveVariables } from './variables.js';

type Scalar = Extract<Tree, { kind: 'scalar' }>;
type Issue = z.core.$ZodIssue;

function substitute(scalar: Scalar, env: Environment): unknown {
  if (typeof scalar.value !== 'string') return scalar.value;
  const unset = (name: string) => configErrorAt(scalar, `The environment variable ${name} is not set.`);
  return resolveVariables(scalar.value, env, unset);
}

/** A key with nothing after it counts as absent. */
function plainValue(tree: Tree, readScalar: (scalar: Scalar) => unknown): unknown {
  if (tree.kind === 'scalar') return readScalar(tree) ?? undefined;
  if (tree.kind === 'list') return tree.items.map((item) => plainValue(item, readScalar));
  const given = [...tree.entries].filter(([, value]) => !isEmpty(value));
  return Object.fromEntries(given.map(([key, value]) => [key, plainValue(value, readScalar)]));
}

/**
 * YAML guesses a value's type and the environment has only text, so the schema decides the type:
 * `007` is the id "007" where text is expected, and `${PORT}` is a number where a number is.
 */
function retyped(scalar: Scalar, expected: string, env: Environment): unknown {
  const value = substitute(scalar, env);
  if (typeof value !== 'string') return expected === 'string' && value !== null ? scalar.source : undefined;
  if (expected === 'number' && /^-?\d+(\.\d+)?$/.test(value)) return Number(value);
  if (expected === 'boolean' && /^(true|false)$/.test(value)) return value === 'true';
  return undefined;
}

const below = ({ path }: Issue, inner: readonly Issue[]): Issue[] =>
  inner.map((issue) => ({ ...issue, path: [...path, ...issue.path] }));

/** The issue, and those of every alternative that a union tried. */
function withAlternatives(issue: Issue): Issue[] {
  return issue.code === 'invalid_union'
    ? below(issue, issue.errors.flat()).flatMap(withAlternatives)
    : [issue];
}

const isAbout = (code: Issue['code']) => (issue: Issue) => issue.code === code && issue.path.length === 0;

/** The issue to report. A misspelt key goes first, since it also makes the right key missing. */
function reasonAmong(issues: readonly Issue[]): Issue | undefined {
  const reasons = issues.map(reasonFor);
  return reasons.find(({ code }) => code === 'unrecognized_keys') ?? reasons[0];
}

/** The issue of a union or a key keeps the reason inside. */
function reasonFor(issue: Issue): Issue {
  if (issue.code === 'invalid_key') return below(issue, issue.issues)[0] ?? issue;
  if (issue.code !== 'invalid_union') return issue;
  const sameType = issue.errors.filter((issues) => !issues.some(isAbout('invalid_type')));
  // Only a map or a list has issues within it, so an alternative with such issues beats a literal.
  const entered = sameType.filter((issues) =>
    issues.some((it) => it.path.length > 0 || it.code === 'unrecognized_keys'),
  );
  const [meant, ...others] = entered.length > 0 ? entered : sameType;
  if (!meant || others.length > 0 || meant.some(isAbout('invalid_value'))) return issue;
  return reasonAmong(below(issue, meant)) ?? issue;
}

function isMissing(tree: Tree, { code, path }: Issue): boolean {
  const [parent, value] = [nearest(tree, path.slice(0, -1)), nearest(tree, path)];
  return (
    code !== 'custom' && path.length > 0 && parent.kind === 'map' && (value === parent || isEmpty(value))
  );
}

export interface Parsed<T> {
  readonly value: T;
  /** The JSON that gives the same value again, with every `${NAME}` unresolved. */
  written(): unknown;
}

/** Parses the value that stands at `path`, or names the file, line and cause of its first mistake. */
export function parseSetting<T>(schema: z.ZodType<T>, tree: Tree, path: Path, env: Environment): Parsed<T> {
  const corrections = new Map<Tree, unknown>();
  const parse = () =>
    schema.safeParse(
      plainValue(tree, (it) => corrections.get(it) ?? substitute(it, env)),
      { error: explainMistake },
    );
  const asWritten = (it: Scalar) =>
    typeof it.value === 'string' ? it.value : (corrections.get(it) ?? it.value);

  let result = parse();
  for (const issue of result.error?.issues.flatMap(withAlternatives) ?? []) {
    const at = nearest(tree, issue.path);
    if (issue.code === 'invalid_type' && at.kind === 'scalar') {
      corrections.set(at, corrections.get(at) ?? retyped(at, issue.expected, env));
    }
  }
  if (corrections.size > 0) result = parse();
  if (result.success) return { value: result.data, written: () => plainValue(tree, asWritten) };

  const issue = reasonAmong(result.error.issues);
  const within = issue?.path ?? [];
  const culprit = issue?.code === 'unrecognized_keys' ? [...within, ...issue.keys.slice(0, 1)] : within;
  const field = z.core.toDotPath([...path, ...within]);
  const missing = issue && isMissing(tree, issue) ? 'This is missing. ' : '';
  throw configErrorAt(nearest(tree, culprit), `${field && `${field}: `}${missing}${issue?.message}`);
}
