import { isCurrency } from '../../../money.js';
import { FeedError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { PRIVATE_PREFIX } from '../../privacy.js';
import { own } from '../../record.js';
import type { ColumnReport } from '../../report.js';
import type { ReadContext } from '../reader.js';
import { AMOUNT_FIELDS, FIELDS, type Field, isField, RENAME_TARGETS } from './fields.js';
import { AttributeNames, attributeName, foldHeading, isTakenName, looksGoverning } from './headings.js';

/** Headings separated by `|`, in order of preference, where `#` is any number. A pattern tests the folded heading. */
type Headings = string | RegExp;

/** The part of a layout that says what its columns are. */
export interface ColumnNames {
  readonly columns: Readonly<Partial<Record<Field, Headings | readonly Headings[]>>>;
  /** The name of the attribute that a further column gives, if any. */
  attributeOf?(heading: string): string | undefined;
  /** Every further column is an attribute. Otherwise those are dropped. */
  readonly keepsOtherColumns?: boolean;
  /** Folded headings that are dropped without a warning, whatever they look like. */
  readonly ignored?: RegExp;
  /** There is a price column for each currency, and all are read. */
  readonly hasPricePerCurrency?: boolean;
}

interface Meaning {
  readonly field: Field;
  /** Of the columns of one field, the lowest rank is read first. */
  readonly rank: number;
}

export interface Column extends Partial<Meaning> {
  readonly index: number;
  readonly heading: string;
  /** The heading after `feeds.rename`. */
  readonly name: string;
  /** The number in a heading such as `Option2 Name`. */
  readonly number?: number;
  /** The code in a heading such as `Price EUR`. */
  readonly currency?: string;
  /** Whether any row has a value here. */
  isFilled: boolean;
}

/** A second column for one of these is a different figure, and no stand-in for a blank cell. */
const SINGLE: ReadonlySet<Field> = new Set([...AMOUNT_FIELDS, 'stock']);
/** The exception: some shops leave `price` blank unless it differs from `regular_price`. */
const standsIn = (second: Column, first: Column | undefined): boolean =>
  foldHeading(second.name) === 'regularprice' && first?.rank === 0;
const CURRENCY_SUFFIX = /[\s_([]([a-z]{3})[)\]]?$/i;
const LAST_RANK = 1000;

function meaningFinder({ columns }: ColumnNames): (heading: string) => Meaning | undefined {
  const named = new Map<string, Meaning>();
  const patterns: [RegExp, Meaning][] = [];
  for (const field of Object.keys(columns).filter(isField)) {
    const all = [columns[field] ?? []]
      .flat()
      .flatMap((it): Headings[] => (typeof it === 'string' ? it.split('|') : [it]));
    for (const [rank, heading] of all.entries()) {
      if (typeof heading === 'string')
        named.set(heading.split('#').map(foldHeading).join('#'), { field, rank });
      else patterns.push([heading, { field, rank }]);
    }
  }
  return (heading) => {
    const folded = foldHeading(heading.slice(0, LIMITS.nameLength));
    const meaning = named.get(folded) ?? named.get(folded.replace(/\d+/, '#'));
    return meaning ?? patterns.find(([pattern]) => pattern.test(folded))?.[1];
  };
}

/** The columns of one file, with what each means in its layout. XML and JSON add theirs as they appear. */
export class Columns {
  readonly all: Column[] = [];
  readonly names: AttributeNames;
  readonly #layout: ColumnNames;
  readonly #meaningOf: (heading: string) => Meaning | undefined;
  readonly #byHeading = new Map<string, Column>();
  readonly #byField = new Map<Field, Column[]>();
  #attributes: Map<Column, string> | undefined;

  constructor(layout: ColumnNames, context: ReadContext, headings: readonly string[] = []) {
    this.#layout = layout;
    this.#meaningOf = meaningFinder(layout);
    this.names = new AttributeNames(context);
    for (const [index, heading] of headings.entries()) this.#add(heading || `column_${index + 1}`);
  }

  named(heading: string): Column {
    return this.#byHeading.get(heading) ?? this.#add(heading);
  }

  /** The columns that are read for a field, the preferred one first. */
  of(field: Field): readonly Column[] {
    return this.#byField.get(field) ?? [];
  }

  has(...fields: readonly Field[]): boolean {
    return fields.some((field) => this.#byField.has(field));
  }

  /** The columns that are plain attributes, with their stored names. */
  get attributes(): ReadonlyMap<Column, string> {
    this.#attributes ??= new Map(
      this.all.flatMap((column) => {
        const name = this.#isRead(column) ? undefined : this.#attributeOf(column);
        return name === undefined ? [] : [[column, name] as const];
      }),
    );
    return this.#attributes;
  }

  /** The attributes that the file has a column for. */
  covered(among: readonly Column[] = this.all): Set<string> {
    const ofFields = among.flatMap((it) => (it.field && this.#isRead(it) ? FIELDS[it.field].slice(1) : []));
    // An earlier import may have stored a column as public that is now private, or the reverse.
    const plain = among.flatMap((it) => this.attributes.get(it)?.replace(PRIVATE_PREFIX, '') ?? []);
    return new Set([...ofFields, ...plain, ...plain.map((name) => `${PRIVATE_PREFIX}${name}`)]);
  }

  report(): ColumnReport[] {
    return this.all.map((column) => {
      const name = column.heading.slice(0, LIMITS.nameLength);
      if (column.field && this.#isRead(column)) {
        const [use, attribute = null] = FIELDS[column.field];
        return { name, use, attribute };
      }
      const attribute = this.attributes.get(column);
      if (attribute === undefined) return { name, use: 'dropped', attribute: null };
      return { name, use: this.names.isPrivate(attribute) ? 'private' : 'attribute', attribute };
    });
  }

  /** The columns with values that look as if they decide a price, the stock or what is shown, and do not. */
  unused(): Column[] {
    return this.all.filter((column) => {
      if (!column.isFilled || this.#isRead(column) || this.#isIgnored(column)) return false;
      if (column.name !== column.heading && !column.field) return false;
      if (
        this.#layout.attributeOf?.(column.name) ||
        this.names.isPrivate(this.names.guarded(attributeName(column.name), column.name))
      )
        return false;
      return column.field !== undefined || looksGoverning(column.name);
    });
  }

  #isRead(column: Column): boolean {
    return column.field !== undefined && this.of(column.field).includes(column);
  }

  #isIgnored({ name }: Column): boolean {
    return this.#layout.ignored?.test(foldHeading(name)) === true;
  }

  #attributeOf(column: Column): string | undefined {
    const { heading, name, field } = column;
    const listed = this.#layout.attributeOf?.(name);
    if (listed !== undefined) return this.names.detail(listed);
    if (this.#isIgnored(column) || (field && isTakenName(name))) return undefined;
    if (!this.#layout.keepsOtherColumns && name === heading) return undefined;
    // A rename may give a dotted name. One in JSON stands for a nested value.
    const stored = /^[\w.]+$/.test(name) ? name.split('.').map(attributeName).join('.') : attributeName(name);
    return this.names.guarded(stored, name);
  }

  #add(heading: string): Column {
    if (this.all.length >= LIMITS.attributes)
      throw new FeedError('LIMIT_EXCEEDED', `The file has over ${LIMITS.attributes} columns.`);
    const renamed = this.names.renamed(heading);
    const name = renamed ?? heading;
    const code = CURRENCY_SUFFIX.exec(heading)?.[1]?.toUpperCase();
    const currency = code && isCurrency(code) ? code : undefined;
    const meaning = renamed === undefined ? this.#given(heading, currency) : this.#chosen(renamed);
    const number = Number(/\d+/.exec(name)?.[0]) || undefined;
    const column = { index: this.all.length, heading, name, ...meaning, number, currency, isFilled: false };
    this.all.push(column);
    this.#byHeading.set(heading, column);
    this.#attributes = undefined;
    if (meaning) {
      const { field } = meaning;
      const ranked = [...this.of(field), column].sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0));
      const isSingle = SINGLE.has(field) && !(field === 'price' && this.#layout.hasPricePerCurrency);
      this.#byField.set(
        field,
        ranked.filter((it, place) => !isSingle || place === 0 || standsIn(it, ranked[0])),
      );
    }
    return column;
  }

  #given(heading: string, currency: string | undefined): Meaning | undefined {
    const meaning = this.#meaningOf(heading);
    if (meaning || !currency) return meaning;
    const field = this.#meaningOf(heading.replace(CURRENCY_SUFFIX, ''))?.field;
    return field === 'price' ? { field, rank: LAST_RANK } : undefined;
  }

  /** A column that the shop renamed goes before one that has the name already. */
  #chosen(name: string): Meaning | undefined {
    const field = this.#meaningOf(name)?.field ?? own(RENAME_TARGETS, foldHeading(name));
    return field && { field, rank: -1 };
  }
}
