import { stringify } from 'yaml';
import { isObject } from '../../is-object.js';

const FLOW_WIDTH = 72;

const ONE_LINE = {
  collectionStyle: 'flow',
  lineWidth: 0,
  singleQuote: false,
  doubleQuotedAsJSON: true,
  aliasDuplicateObjects: false,
} as const;

/** YAML on one line, which reads the same inside and outside of brackets. */
export function flow(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(flow).join(', ')}]`;
  if (!isObject(value)) return stringify([value], ONE_LINE).trim().slice(1, -1).trim();
  const pairs = Object.entries(value).map(([key, it]) => flowItem(key, it));
  return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
}

/** A pair of a map, or with a number for its key an item of a list. */
export function flowItem(key: string | number, value: unknown): string {
  return typeof key === 'number' ? flow(value) : `${flow(key)}: ${flow(value)}`;
}

function childrenOf(value: unknown): [string | number, unknown][] {
  return Array.isArray(value) ? [...value.entries()] : isObject(value) ? Object.entries(value) : [];
}

/** The lines of an item in block style. What is short stays on one line, below the first `open` levels. */
export function blockItem(key: string | number, value: unknown, open = 0): string[] {
  const lead = typeof key === 'number' ? '-' : `${flow(key)}:`;
  const children = childrenOf(value);
  if (children.length === 0 || (open <= 0 && flow(value).length <= FLOW_WIDTH))
    return [`${lead} ${flow(value)}`];

  const lines = children.flatMap(([inner, it]) => blockItem(inner, it, open - 1));
  const first = typeof key === 'number' ? `- ${lines.shift()}` : lead;
  return [first, ...lines.map((line) => `  ${line}`)];
}
