import type { Attributes, CatalogRecord } from '../../../shared/feeds/record.js';
import { attributesIn, proseOf, publishedAtOf, viewsOf } from '../catalog/article.js';
import { type Editorial, type Edits, UNTOUCHED, withEdits } from '../catalog/editorial.js';
import type { ArticleKey, StoredEditorial } from '../catalog/editorial-table.js';

/** An article as editors see it, with its unpublished changes. Its methods change nothing until it is saved. */
export class WorkingCopy implements ArticleKey {
  readonly catalog: string;
  readonly id: string;
  readonly feedRecord: CatalogRecord | undefined;
  /** As it was when the copy was taken. */
  readonly stored: StoredEditorial | undefined;
  #editorial: Editorial;
  #isDeleted = false;

  constructor(
    { catalog, id }: ArticleKey,
    feedRecord: CatalogRecord | undefined,
    stored: StoredEditorial | undefined,
  ) {
    this.catalog = catalog;
    this.id = id;
    this.feedRecord = feedRecord;
    this.stored = stored;
    this.#editorial =
      stored ?? (feedRecord ? UNTOUCHED : { isPublished: false, isStandalone: true, edits: {} });
  }

  get editorial(): Editorial {
    return this.#editorial;
  }

  get isDeleted(): boolean {
    return this.#isDeleted;
  }

  get isChanged(): boolean {
    return this.#isDeleted || this.#editorial !== (this.stored ?? UNTOUCHED);
  }

  get version(): number {
    return this.stored?.version ?? 0;
  }

  get status(): 'PUBLISHED' | 'DRAFT' {
    return this.#editorial.isPublished ? 'PUBLISHED' : 'DRAFT';
  }

  get hasUnpublishedChanges(): boolean {
    return this.#editorial.draft !== undefined;
  }

  get edits(): Edits {
    return this.#editorial.draft ?? this.#editorial.edits;
  }

  get record(): CatalogRecord {
    return withEdits(this.feedRecord, this.edits);
  }

  /** Some feeds give a title in each view, and none in the base record. */
  get title(): string | undefined {
    const { record } = this;
    return [undefined, ...viewsOf(record)]
      .map((view) => proseOf(attributesIn(record, view), 'title'))
      .find(Boolean);
  }

  attributesIn(view?: string): Attributes {
    return attributesIn(this.record, view);
  }

  /** Edits wait for the next publication, so that an author alone cannot change what the public reads. */
  redraft(edits: Edits): void {
    if (JSON.stringify(edits) === JSON.stringify(this.edits)) return;
    const isAsPublished = JSON.stringify(edits) === JSON.stringify(this.#editorial.edits);
    this.#editorial = { ...this.#editorial, draft: isAsPublished ? undefined : edits };
  }

  discardDraft(): void {
    this.redraft(this.#editorial.edits);
  }

  publish(): void {
    const { edits } = this;
    const needsDate = !this.feedRecord && publishedAtOf(this.attributesIn()) === undefined;
    const dated = { ...edits, attributes: { ...edits.attributes, publication_date: Date.now() } };
    this.#editorial = {
      ...this.#editorial,
      isPublished: true,
      edits: needsDate ? dated : edits,
      draft: undefined,
    };
  }

  unpublish(): void {
    this.#editorial = { ...this.#editorial, isPublished: false };
  }

  delete(): void {
    this.#isDeleted = true;
  }
}
