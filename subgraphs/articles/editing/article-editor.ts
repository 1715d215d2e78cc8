import type { Admin } from '../../../shared/auth/roles.js';
import type { Database, Transaction } from '../../../shared/database/database.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { catalogTopics, checkCatalogName } from '../../../shared/feeds/storage/catalogs.js';
import type { ArticleCatalogs } from '../catalog/article-catalogs.js';
import {
  type ArticleKey,
  editorialTopic,
  readEditorial,
  writeEditorial,
} from '../catalog/editorial-table.js';
import { WorkingCopy } from './working-copy.js';

const changedMeanwhile = (id: string) =>
  new StoregraphError('CONFLICT', `The article ${quote(id)} has changed meanwhile. Read it again first.`);

/** Opens working copies of articles and saves them, with optimistic locking on their version. */
export class ArticleEditor {
  readonly #catalogs: ArticleCatalogs;
  readonly #database: Database;

  constructor(catalogs: ArticleCatalogs, database: Database) {
    this.#catalogs = catalogs;
    this.#database = database;
  }

  async catalogNames(): Promise<string[]> {
    await this.#catchUp();
    return this.#catalogs.catalogNames;
  }

  async list(catalog: string): Promise<WorkingCopy[]> {
    await this.#catchUp();
    return [...this.#catalogs.catalog(catalog).ids()].flatMap((id) => this.#copyOf({ catalog, id }) ?? []);
  }

  async find(key: ArticleKey): Promise<WorkingCopy | undefined> {
    await this.#catchUp();
    return this.#copyOf(key);
  }

  /** Fails if `version`, the one that the caller last read, is given and out of date. */
  async open(key: ArticleKey, version?: number | null): Promise<WorkingCopy> {
    const copy = await this.find(key);
    if (!copy) throw new StoregraphError('NOT_FOUND', `There is no article ${quote(key.id)}.`);
    if ((version ?? copy.version) !== copy.version) throw changedMeanwhile(key.id);
    return copy;
  }

  /** An id also counts as taken while only its editorial is left, since the feed may bring the article back. */
  async begin(key: ArticleKey): Promise<WorkingCopy | undefined> {
    checkCatalogName(key.catalog);
    await this.#catchUp();
    const { feedRecord, editorial } = this.#catalogs.catalog(key.catalog).sourcesOf(key.id);
    return feedRecord || editorial ? undefined : new WorkingCopy(key, undefined, undefined);
  }

  /** Stores the copy's changes and whatever `alongside` writes in one transaction. A stale copy fails. */
  save(
    copy: WorkingCopy,
    admin: Admin,
    alongside: (transaction: Transaction) => Promise<unknown>,
  ): Promise<void> {
    return this.#database.write(async (transaction) => {
      if (copy.isChanged) {
        const current = await readEditorial(transaction, copy);
        if ((current?.version ?? 0) !== copy.version) throw changedMeanwhile(copy.id);
        const stamp = { version: copy.version + 1, updatedAt: Date.now(), updatedBy: admin.name };
        await writeEditorial(transaction, copy, copy.isDeleted ? undefined : { ...copy.editorial, ...stamp });
      }
      await alongside(transaction);
    });
  }

  #copyOf(key: ArticleKey): WorkingCopy | undefined {
    const { feedRecord, editorial } = this.#catalogs.catalog(key.catalog).sourcesOf(key.id);
    return feedRecord || editorial?.isStandalone ? new WorkingCopy(key, feedRecord, editorial) : undefined;
  }

  /** Read-your-writes across replicas: an editor's next request may reach another process. */
  async #catchUp(): Promise<void> {
    await Promise.all([
      this.#database.catchUp(editorialTopic),
      this.#database.catchUp(catalogTopics.articles),
    ]);
  }
}
