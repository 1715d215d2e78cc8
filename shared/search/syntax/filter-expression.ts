import { messageOf, quote, StoregraphError } from '../../errors.js';
import { checkLimit } from '../limits.js';
import type { Condition, FieldCondition } from '../results/condition.js';
import { readRange } from './filter-values.js';

const QUOTED = /"((?:[^"\\]|\\.)*)"/sy;
/** A name may hold spaces and slashes, so it is whatever stands before the colon, unless an operator comes first. */
const FIELD = /("(?:[^"\\]|\\.)*"|(?:[^\s:"()[\]\\]|\\.)(?:(?!\s(?:AND|OR)\b)[^:"()[\]\\]|\\.)*):/sy;
const BRACKETED = /\[[^\]]*\]/y;
/** Words, up to an operator. */
const BARE = /(?:[^\s"()[\]\\]|\\.)+(?: +(?!(?:AND|OR)\b)(?:[^\s:"()[\]\\]|\\.)+(?=$|[\s)]))*/sy;

/** Solr's wildcards, fuzzy and boosted terms, comparisons, and other ways to write an operator. */
const OTHER_SYNTAX = /[*?~^{}]|^[<>=!+']|&&|\|\||\s(?:and|or|not|to)(?:\s|$)/i;

const unescaped = (text: string): string => text.replace(/\\(.)/gs, '$1');

/** `color:"red" OR "blue"` is one choice among values, as a facet would make it. */
function anyOf(options: readonly Condition[]): Condition {
  const leaves = options.filter((option): option is FieldCondition => 'field' in option);
  const field = leaves[0]?.field;
  if (field === undefined || leaves.length < options.length || leaves.some((it) => it.field !== field)) {
    return { any: options };
  }
  const doubtful = leaves.flatMap((it) => it.doubtful ?? []);
  return {
    field,
    ...(doubtful.length > 0 && { doubtful }),
    values: leaves.flatMap(({ values = [] }) => values),
    ranges: leaves.flatMap(({ ranges = [] }) => ranges),
  };
}

/**
 *   either = both { OR both }        both = term { AND term }
 *   term   = ( - | NOT ) term  |  [ field : ] ( "(" either ")" | value )
 *
 * A value without a field belongs to the one that was last named.
 */
class Parser {
  readonly #text: string;
  readonly #what: string;
  #at = 0;
  #field: string | undefined;
  #fieldsNamed = 0;
  #isFieldNegated = false;

  constructor(text: string, what: string) {
    this.#text = text;
    this.#what = what;
  }

  parse(): Condition {
    const condition = this.#either(0);
    if (!this.#take(/$/y)) throw this.#syntaxError('Expected AND, OR or the end.');
    return condition;
  }

  #either(depth: number): Condition {
    const options = [this.#both(depth)];
    while (this.#take(/OR\b/y)) {
      const [start, fieldsNamed] = [this.#at, this.#fieldsNamed];
      const isAfterNegation = options.some((it) => 'not' in it);
      options.push(this.#both(depth));
      if (isAfterNegation && this.#fieldsNamed === fieldsNamed && this.#isFieldNegated)
        throw this.#syntaxError('Use brackets to say what is negated, as in -color:(red OR blue).', start);
    }
    return options.length === 1 && options[0] ? options[0] : anyOf(options);
  }

  #both(depth: number): Condition {
    const all = [this.#term(depth)];
    while (this.#take(/AND\b/y)) all.push(this.#term(depth));
    return all.length === 1 && all[0] ? all[0] : { all };
  }

  #term(depth: number, isNegated = false): Condition {
    checkLimit('filterDepth', depth, 'levels in a filter');
    if (this.#take(/-(?!\d)|NOT\b/y)) return { not: this.#term(depth + 1, true) };
    const hasField = this.#readField(isNegated);
    if (!this.#take(/\(/y)) return this.#value(depth > 0 && !hasField);
    this.#isFieldNegated &&= !hasField;
    const group = this.#either(depth + 1);
    if (!this.#take(/\)/y)) throw this.#syntaxError('Expected AND, OR or a closing bracket.');
    return group;
  }

  #readField(isNegated: boolean): boolean {
    const name = this.#take(FIELD)?.[1]?.trim();
    if (name === undefined) return false;
    this.#field = unescaped(name.replace(/^"(.*)"$/s, '$1'));
    this.#fieldsNamed++;
    this.#isFieldNegated = isNegated;
    return true;
  }

  /** Within a group, Solr takes the words of a bare value as alternatives. */
  #value(isInGroup: boolean): FieldCondition {
    const field = this.#field;
    if (field === undefined) throw this.#syntaxError('Expected a field and a colon.');
    const start = this.#at;
    const bracketed = this.#take(BRACKETED)?.[0];
    const quoted = bracketed ?? this.#take(QUOTED)?.[1];
    const written = quoted ?? this.#take(BARE)?.[0];
    if (written === undefined) {
      const opening = this.#text[this.#at];
      throw this.#syntaxError(
        opening === '"' || opening === '[' ? `This ${opening} is never closed.` : 'Expected a value.',
      );
    }
    const range = this.#range(quoted === undefined && written === '*' ? '[* TO *]' : written, start);
    if (range) return { field, ranges: [range] };
    if (bracketed) throw this.#syntaxError('Expected a range such as [20 TO 30].', start);
    const values = [unescaped(written)];
    const bare = quoted === undefined ? written.replace(/\\./gs, '_') : '';
    const isDoubtful = OTHER_SYNTAX.test(bare) || (isInGroup && bare.includes(' '));
    return isDoubtful ? { field, values, doubtful: values } : { field, values };
  }

  #range(written: string, start: number): ReturnType<typeof readRange> {
    try {
      return readRange(written);
    } catch (error) {
      throw this.#syntaxError(messageOf(error), start);
    }
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    while (/\s/.test(this.#text[this.#at] ?? '')) this.#at++;
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #syntaxError(cause: string, at: number = this.#at): StoregraphError {
    const rest = this.#text.slice(at);
    const place = rest === '' ? 'at its end' : `at ${quote(rest)}`;
    const message = `${this.#what} ${quote(this.#text)} is malformed ${place} (character ${at + 1}). ${cause}`;
    return new StoregraphError('BAD_USER_INPUT', message);
  }
}

/** Reads Discovery's `fq` and `efq`. Each condition that the whole ANDs together comes back as a filter of its own. */
export function readFilterExpression(text: string, what: string): readonly Condition[] {
  checkLimit('filterCharacters', text.length, 'characters in a filter');
  if (text.trim() === '') return [];
  const condition = new Parser(text, what).parse();
  return 'all' in condition ? condition.all : [condition];
}
