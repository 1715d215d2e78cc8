import type { AttributeValue } from '../../feeds/record.js';
import { type IndexSchema, scalarsOf } from '../document.js';
import type { Archive } from '../storage/archive.js';
import { IntList } from '../storage/int-list.js';
import { PackedLists } from '../storage/packed-lists.js';
import { type Code, Field, NO_VALUE } from './field.js';

/** No value means that an override removes it. */
export type FieldValue = readonly [field: string, value: AttributeValue | undefined];

/** Attributes of a document and then of each of its variants. */
export type Parts = readonly (readonly FieldValue[])[];

/** Stands where a field's id would, between one part and the next. */
const NEXT_PART = 0;

/**
 * Attribute values by document: each list holds pairs of field id and code. It costs the same for a catalog
 * with a thousand sparse attributes as for one with ten. Queries read columns, which are derived from it.
 *
 *   [ 1, 4,   0,   2, 1,   0,   2, 3, 2, 5 ]    0 starts the next part
 *     │            │            └ the second variant has the codes 3 and 5 in field 2
 *     │            └ the first variant has code 1 in field 2
 *     └ the document has code 4 in field 1
 */
export class ForwardIndex {
  readonly #schema: IndexSchema;
  readonly #byName = new Map<string, Field>();
  readonly #byId: Field[] = [];
  readonly #lists = new PackedLists();
  readonly #unpacked = new IntList();
  #usageRevision = 0;

  constructor(schema: IndexSchema) {
    this.#schema = schema;
  }

  get fields(): readonly Field[] {
    return this.#byId;
  }

  /** Changes whenever the usage of a field may have. */
  get usageRevision(): number {
    return this.#usageRevision;
  }

  field(name: string): Field | undefined {
    return this.#byName.get(name);
  }

  /** Returns the list's number. */
  add(parts: Parts, kind: 'base' | 'override'): number {
    const entries: number[] = [];
    let end = 0;
    for (const part of parts) {
      for (const [name, value] of part) {
        const field = this.#byName.get(name) ?? this.#addField(name);
        const scalars = scalarsOf(value);
        for (const scalar of scalars) entries.push(field.id, field.add(scalar));
        if (kind === 'override') {
          field.isOverridden = true;
          if (scalars.length === 0) entries.push(field.id, NO_VALUE);
        }
        end = entries.length;
      }
      entries.push(NEXT_PART);
    }
    entries.length = end;
    return this.#lists.add(entries);
  }

  /** Calls `visit` for each value that a list gives one field. Part 0 is the document, and 1 its first variant. */
  read(list: number, field: Field, visit: (part: number, code: Code) => void): void {
    const count = this.#lists.read(list, this.#unpacked);
    const entries = this.#unpacked.values;
    for (let at = 0, part = 0; at < count; at++) {
      const id = entries[at];
      if (id === NEXT_PART) part++;
      else if (id === field.id) visit(part, entries[++at] ?? NO_VALUE);
      else at++;
    }
  }

  /** Keeps the fields' usage in step as a list's document comes or goes. */
  countUses(list: number, change: 1 | -1): void {
    this.#usageRevision++;
    const count = this.#lists.read(list, this.#unpacked);
    const entries = this.#unpacked.values;
    for (let at = 0; at < count; at++) {
      const id = entries[at] ?? NEXT_PART;
      if (id === NEXT_PART) continue;
      const code = entries[++at] ?? NO_VALUE;
      if (code !== NO_VALUE) this.#byId[id - 1]?.countUse(code, change);
    }
  }

  serialize(archive: Archive): void {
    for (const name of archive.value([...this.#byName.keys()]))
      (this.field(name) ?? this.#addField(name)).serialize(archive);
    this.#lists.serialize(archive);
  }

  #addField(name: string): Field {
    const field = new Field(name, this.#byId.length + 1, this.#schema.roleOf(name).kind !== 'prose');
    this.#byName.set(name, field);
    this.#byId.push(field);
    return field;
  }
}
