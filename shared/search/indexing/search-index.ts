import { LRUCache } from 'lru-cache';
import type { Attributes, CatalogRecord } from '../../feeds/record.js';
import { CATEGORY_FIELD, ID_FIELD, type IndexSchema, type SearchDocument } from '../document.js';
import type { Capture } from '../snapshots/capture.js';
import { type Archive, serializeAll } from '../storage/archive.js';
import { IntList } from '../storage/int-list.js';
import { PackedLists } from '../storage/packed-lists.js';
import { StoredRecords } from '../storage/stored-records.js';
import { ABSENT } from '../storage/string-table.js';
import { Column } from './column.js';
import { type FieldValue, ForwardIndex, type Parts } from './forward-index.js';
import { IndexView, type SharedParts } from './index-view.js';
import { Ordinals } from './ordinals.js';
import { overridesOf } from './overrides.js';
import { TextIndex } from './text-index.js';

export const SLUG_FIELD = 'slug';

/** More than one query can use, so that a query never evicts a column of its own. */
const MAX_COLUMNS = 128;

/** A change that is indexed, but that no reader sees until it is committed. */
export interface StagedChange {
  readonly document: number;
  /** `ABSENT` for a removal. */
  readonly revision: number;
}

function partsOf(id: string, { attributes, categoryPaths, variants, slug }: SearchDocument): Parts {
  const categories = new Set<string>();
  for (const path of categoryPaths) for (const step of path) categories.add(step.id);
  // A feed's own `category` stands in when it gives no paths.
  const isDerived = (field: string) =>
    field === ID_FIELD || field === SLUG_FIELD || (field === CATEGORY_FIELD && categories.size > 0);
  const ownValues = (given: Attributes): FieldValue[] => {
    const entries: FieldValue[] = [];
    for (const field of Object.keys(given)) if (!isDerived(field)) entries.push([field, given[field]]);
    return entries;
  };

  const entries = ownValues(attributes);
  entries.push([ID_FIELD, id], [SLUG_FIELD, slug]);
  if (categories.size > 0) entries.push([CATEGORY_FIELD, [...categories]]);
  return [entries, ...variants.map((it) => ownValues(it.attributes))];
}

/** One catalog's records, and their index in every view. It only grows: `LiveIndex` replaces it to reclaim space. */
export class SearchIndex {
  readonly #shared: SharedParts;
  readonly #views: IndexView[] = [];
  readonly #viewsByName = new Map<string | undefined, IndexView>();
  readonly #records = new StoredRecords();
  /** By revision: pairs of view and ordinal. */
  readonly #memberships = new PackedLists();
  /** By ordinal: its category paths, as indexes into `#pathJson`. */
  readonly #ordinalPaths = new PackedLists();
  #pathIds = new Map<string, number>();
  #pathJson: string[] = [];
  /** By document: its current revision plus one, or 0 once it is removed. */
  readonly #revisions = new IntList();
  readonly #unpacked = { memberships: new IntList(), paths: new IntList() };
  #size = 0;
  #commits = 0;
  /** Those that are being saved, and that share this index's arrays. */
  readonly captures = new Set<Capture>();

  constructor(schema: IndexSchema) {
    this.#shared = {
      schema,
      ordinals: new Ordinals(),
      text: new TextIndex(),
      values: new ForwardIndex(schema),
      columns: new LRUCache({ max: MAX_COLUMNS }),
    };
  }

  get schema(): IndexSchema {
    return this.#shared.schema;
  }

  /** The number of changes since it was made or loaded. */
  get commits(): number {
    return this.#commits;
  }

  /** The number of records. */
  get size(): number {
    return this.#size;
  }

  /** The number of replaced and removed records that still take up space. */
  get waste(): number {
    return this.#records.size - this.#size;
  }

  /** The views that show anything. */
  get viewNames(): string[] {
    return [...this.#viewsByName].flatMap(([name, { size }]) =>
      name !== undefined && size > 0 ? [name] : [],
    );
  }

  /** A view that no record names is empty. */
  view(name: string | undefined): IndexView {
    return this.#viewsByName.get(name) ?? new IndexView(ABSENT, this.#shared);
  }

  /** A number that changes whenever the record does, or `ABSENT`. */
  revisionOf(id: string): number {
    const document = this.#shared.ordinals.documentIds.find(id);
    return document === ABSENT ? ABSENT : this.#revisions.at(document) - 1;
  }

  record(id: string): CatalogRecord | undefined {
    const revision = this.revisionOf(id);
    return revision === ABSENT ? undefined : this.#records.read(revision);
  }

  *ids(): Generator<string> {
    for (let document = 0; document < this.#revisions.length; document++) {
      if (this.#revisions.at(document) !== 0) yield this.#shared.ordinals.documentIds.text(document);
    }
  }

  *records(): Generator<[id: string, record: CatalogRecord]> {
    for (let document = 0; document < this.#revisions.length; document++) {
      const revision = this.#revisions.at(document) - 1;
      if (revision !== ABSENT)
        yield [this.#shared.ordinals.documentIds.text(document), this.#records.read(revision)];
    }
  }

  /** Without a record, the change is a removal. */
  stage(id: string, record: CatalogRecord | undefined): StagedChange {
    this.#releaseCaptures();
    const { schema, ordinals, values } = this.#shared;
    const document = ordinals.documentIds.intern(id);
    if (!record) return { document, revision: ABSENT };

    const textVersions = new Map<number, SearchDocument>();
    const memberships: number[] = [];
    const addToView = (view: IndexView, ordinal: number, overrides: Parts = []): void => {
      view.add(
        ordinal,
        overrides.some(({ length }) => length > 0) ? values.add(overrides, 'override') : undefined,
      );
      memberships.push(view.id, ordinal);
    };
    const addToKnownVersion = (view: IndexView, shown: SearchDocument): boolean => {
      for (const [ordinal, version] of textVersions) {
        const overrides = overridesOf(version, shown, schema);
        if (!overrides) continue;
        addToView(view, ordinal, overrides);
        return true;
      }
      return false;
    };

    for (const name of [undefined, ...Object.keys(record.views ?? {}).sort()]) {
      const shown = schema.describe(id, record, name);
      if (!shown) continue;
      const view = this.#viewsByName.get(name) ?? this.#addView(name);
      if (addToKnownVersion(view, shown)) continue;
      const ordinal = this.#addOrdinal(document, id, shown);
      textVersions.set(ordinal, shown);
      addToView(view, ordinal);
    }
    this.#memberships.add(memberships);
    return { document, revision: this.#records.add(record) };
  }

  commit({ document, revision }: StagedChange): void {
    this.#releaseCaptures();
    this.#commits++;
    this.#toggle(revision, 1);
    this.#toggle(this.#revisions.at(document) - 1, -1);
    this.#revisions.set(document, revision + 1);
  }

  serialize(archive: Archive): void {
    const { ordinals, text, values, columns } = this.#shared;
    this.#size = archive.value(this.#size);
    this.#pathIds = archive.value(this.#pathIds);
    this.#pathJson = archive.value(this.#pathJson);
    serializeAll(archive, this.#revisions, this.#memberships, this.#ordinalPaths, ordinals, text, values);
    for (const name of archive.value([...this.#viewsByName.keys()]))
      (this.#viewsByName.get(name) ?? this.#addView(name)).serialize(archive);
    for (const { key, name } of archive.value(
      [...columns].map(([key, { field }]) => ({ key, name: field.name })),
    )) {
      const field = values.field(name);
      if (archive.isLoading && field) columns.set(key, new Column(field, ordinals));
      columns.peek(key)?.serialize(archive);
    }
    this.#records.serialize(archive);
  }

  #releaseCaptures(): void {
    if (this.captures.size === 0) return;
    for (const capture of this.captures) capture.abandonIfAttached();
    this.captures.clear();
  }

  #addView(name: string | undefined): IndexView {
    const view = new IndexView(this.#views.length, this.#shared);
    this.#views.push(view);
    this.#viewsByName.set(name, view);
    return view;
  }

  #addOrdinal(document: number, id: string, shown: SearchDocument): number {
    const { schema, ordinals, text, values } = this.#shared;
    const ordinal = ordinals.add(document, values.add(partsOf(id, shown), 'base'), shown.variants.length);
    text.add(ordinal, id, shown, schema);
    this.#ordinalPaths.add(shown.categoryPaths.map((path) => this.#idOfPath(JSON.stringify(path))));
    return ordinal;
  }

  #idOfPath(json: string): number {
    const id = this.#pathIds.get(json) ?? this.#pathJson.push(json) - 1;
    this.#pathIds.set(json, id);
    return id;
  }

  /** Shows or hides a revision in each of its views. */
  #toggle(revision: number, change: 1 | -1): void {
    if (revision === ABSENT) return;
    const { ordinals, values } = this.#shared;
    const { memberships, paths } = this.#unpacked;
    const counted = new Set<number>();
    const count = this.#memberships.read(revision, memberships);
    for (let at = 0; at < count; at += 2) {
      const view = this.#views[memberships.at(at)];
      const ordinal = memberships.at(at + 1);
      view?.toggle(ordinal, change);
      if (!counted.has(ordinal)) values.countUses(ordinals.valueList(ordinal), change);
      counted.add(ordinal);
      const overrides = view?.overridesAt(ordinal);
      if (overrides !== undefined) values.countUses(overrides, change);
      for (let path = this.#ordinalPaths.read(ordinal, paths) - 1; path >= 0; path--) {
        view?.categories.countUse(this.#pathJson[paths.at(path)] ?? '[]', change);
      }
    }
    this.#size += change;
  }
}
