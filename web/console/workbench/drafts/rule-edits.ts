import type { WrittenRule } from './saved-rules';

const LISTS = ['boostToTop', 'bury', 'block', 'addToRecall'] as const;
type List = (typeof LISTS)[number];

export type Action =
  | { readonly kind: 'lock'; readonly position: number }
  | { readonly kind: List }
  /** Takes the product out of the rule. */
  | { readonly kind: 'release' };

/** YAML may have written an id as a number. Groups and conditions are objects. */
const isId = (target: unknown): boolean => typeof target !== 'object';

function targetsOf(rule: WrittenRule, list: List): unknown[] {
  const written = rule[list];
  if (Array.isArray(written)) return written;
  return written ? [{ where: written }] : [];
}

const locksOf = (rule: WrittenRule): [id: string, position: number][] =>
  Object.entries(rule.lock ?? {}).map(([id, position]) => [id, Number(position)]);

export const idsIn = (rule: WrittenRule, list: List): string[] =>
  targetsOf(rule, list).filter(isId).map(String);

export function namesProduct(rule: WrittenRule, id: string): boolean {
  return locksOf(rule).some(([it]) => it === id) || LISTS.some((list) => idsIn(rule, list).includes(id));
}

/** Whether the rule has any operation left. */
export function hasOperations({
  id,
  scope,
  description,
  enabled,
  start,
  end,
  ...operations
}: WrittenRule): boolean {
  return Object.values(operations).some((it) => it !== undefined);
}

function without(rule: WrittenRule, id: string, lists: readonly List[]): WrittenRule {
  const locks = locksOf(rule).filter(([it]) => it !== id);
  const edited: WrittenRule = { ...rule, lock: locks.length > 0 ? Object.fromEntries(locks) : undefined };
  for (const list of lists.filter((it) => idsIn(rule, it).includes(id))) {
    const others = targetsOf(rule, list).filter((target) => !isId(target) || String(target) !== id);
    edited[list] = others.length > 0 ? others : undefined;
  }
  return edited;
}

/** Locks already at that position move down, as far as the first free position. */
function withLock(rule: WrittenRule, id: string, position: number): WrittenRule {
  const locks = locksOf(rule);
  const taken = new Set(locks.map(([, at]) => at));
  let free = position;
  while (taken.has(free)) free++;
  const moved = locks.map(([it, at]) => [it, position <= at && at < free ? at + 1 : at]);
  return { ...rule, lock: Object.fromEntries([...moved, [id, position]]) };
}

/** A rule has one action for each product, so a new one replaces the old. Adding combines with any. */
export function applyAction(rule: WrittenRule, id: string, action: Action): WrittenRule {
  if (action.kind === 'release') return without(rule, id, LISTS);
  if (action.kind === 'addToRecall') {
    return { ...rule, addToRecall: [...new Set([...idsIn(rule, 'addToRecall'), id])] };
  }
  const freed = without(rule, id, ['boostToTop', 'bury', 'block']);
  if (action.kind === 'lock') return withLock(freed, id, action.position);
  return { ...freed, [action.kind]: [id, ...targetsOf(freed, action.kind)] };
}
