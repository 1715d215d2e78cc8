import { hash } from 'node:crypto';
import type { Scalar } from '../../feeds/record.js';
import { type Archive, serializeAll } from '../storage/archive.js';
import { IntList } from '../storage/int-list.js';
import { ABSENT, StringTable } from '../storage/string-table.js';

/** A value's number within its field. They start at 1, so that 0 can stand for no value. */
export type Code = number;
export const NO_VALUE = 0;

const MAX_LABEL_LENGTH = 200;
/** Longer values do not fit a list of choices. */
const MAX_CHOICE_LENGTH = 48;
/** Facets show the same few labels again and again, so that many stay on the heap once read. */
const KEPT_LABELS = 1000;
const DECIMAL = /^-?\d+(?:\.\d+)?$/;
const ISO_DATE = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:?\d\d)?)?$/;

const digestOf = (text: string): string => hash('sha1', text, 'base64').slice(0, 10);

/** What ranges compare: a number itself, or an ISO 8601 date in milliseconds, in UTC unless it says. Else NaN. */
export function magnitudeOf(text: string): number {
  if (DECIMAL.test(text)) return Number(text);
  const date = ISO_DATE.exec(text);
  if (!date) return Number.NaN;
  return Date.parse(text.length === 10 || date[1] ? text : `${text.replace(' ', 'T')}Z`);
}

const KIND = { other: 0, choice: 1, date: 2 };

function kindOf(label: string, magnitude: number): number {
  if (!Number.isNaN(magnitude)) return DECIMAL.test(label) ? KIND.other : KIND.date;
  return label.length <= MAX_CHOICE_LENGTH && !/^(?:https?:)?\//.test(label) ? KIND.choice : KIND.other;
}

/** The distinct values of one attribute, and how much each is in use. */
export class Field {
  readonly name: string;
  readonly id: number;
  /** False for prose and links, of which only a digest is kept: enough to filter by, but not to show. */
  readonly hasLabels: boolean;
  /** Whether some view gives it another value than the others do. */
  isOverridden = false;
  /** By code. It grows only for a number or a date, so a code past its end has none. */
  magnitudes: Float64Array = new Float64Array(0);

  readonly #labels = new StringTable();
  readonly #keptLabels: string[] = [];
  readonly #uses = new IntList();
  readonly #kinds = new IntList();
  #usage = { all: 0, choices: 0, dates: 0, distinct: 0 };
  #lastValue: Scalar | undefined;
  #lastCode: Code = NO_VALUE;

  constructor(name: string, id: number, hasLabels: boolean) {
    this.name = name;
    this.id = id;
    this.hasLabels = hasLabels;
  }

  /** One more than the highest code. */
  get codeCount(): number {
    return this.#labels.size + 1;
  }

  /** Counts of the values in current documents: all, those fit for a facet, dates, and distinct ones. */
  get usage(): Readonly<{ all: number; choices: number; dates: number; distinct: number }> {
    return this.#usage;
  }

  add(value: Scalar): Code {
    // A product's variants mostly repeat its prices and flags.
    if (value === this.#lastValue) return this.#lastCode;
    const label = this.#labelFor(String(value));
    const known = this.codeCount;
    const code = this.#labels.intern(label) + 1;
    if (code === known && this.hasLabels) {
      const magnitude = magnitudeOf(label);
      if (!Number.isNaN(magnitude)) this.#setMagnitude(code, magnitude);
      this.#kinds.set(code, kindOf(label, magnitude));
    }
    this.#lastValue = value;
    this.#lastCode = code;
    return code;
  }

  /** `5.0` also finds the number 5. */
  find(text: string): Code {
    const exact = this.#labels.find(this.#labelFor(text));
    if (exact !== ABSENT) return exact + 1;
    return /^-?\d+\.\d*0$/.test(text) ? this.#labels.find(String(Number(text))) + 1 : NO_VALUE;
  }

  label(code: Code): string {
    if (code > KEPT_LABELS) return this.#labels.text(code - 1);
    this.#keptLabels[code] ??= this.#labels.text(code - 1);
    return this.#keptLabels[code];
  }

  compareLabels(left: Code, right: Code): number {
    return this.#labels.compare(left - 1, right - 1);
  }

  /** Whether a current document has the value. */
  isUsed(code: Code): boolean {
    return code !== NO_VALUE && this.#uses.at(code) > 0;
  }

  countUse(code: Code, change: 1 | -1): void {
    const before = this.#uses.at(code);
    this.#uses.set(code, before + change);
    this.#usage.all += change;
    if (before === 0 || before + change === 0) this.#usage.distinct += change;
    if (this.#kinds.at(code) === KIND.date) this.#usage.dates += change;
    if (this.#kinds.at(code) === KIND.choice) this.#usage.choices += change;
  }

  serialize(archive: Archive): void {
    this.isOverridden = archive.value(this.isOverridden);
    this.#usage = archive.value(this.#usage);
    this.magnitudes = archive.array<Float64Array>(Float64Array, this.magnitudes);
    serializeAll(archive, this.#labels, this.#uses, this.#kinds);
  }

  #setMagnitude(code: Code, magnitude: number): void {
    if (code >= this.magnitudes.length) {
      const larger = new Float64Array(Math.ceil(code * 1.5) + 1).fill(Number.NaN);
      larger.set(this.magnitudes);
      this.magnitudes = larger;
    }
    this.magnitudes[code] = magnitude;
  }

  /** A long value is cut, and ends in a digest that keeps it distinct. Its label then finds it too. */
  #labelFor(text: string): string {
    if (!this.hasLabels) return digestOf(text);
    return text.length <= MAX_LABEL_LENGTH
      ? text
      : `${text.slice(0, MAX_LABEL_LENGTH - 11)}…${digestOf(text)}`;
  }
}
