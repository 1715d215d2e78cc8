import type { Admin } from '../../../shared/auth/roles.js';
import type { Database, Transaction } from '../../../shared/database/database.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { catalogTopics, checkCatalogName } from '../../../shared/feeds/storage/catalogs.js';
import type { Library } from '../catalog/library.js';
import { type ArticleKey, editorialTopic, readEditorial, writeEditorial } from './editorial-table.js';
import { WorkingCopy } from './working-copy.js';

const changedMeanwhile = (id: string) =>
  new StoregraphError('CONFLICT', `The article ${quote(id)} has changed meanwhile. Read it again first.`);

/** Where editors take working copies of articles, and hand them back. */
export class Desk {
  readonly #library: Library;
  readonly #database: Database;

  constructor(library: Library, database: Database) {
    this.#library = library;
    this.#database = database;
  }

  async catalogNames(): Promise<string[]> {
    await this.#catchUp();
    return this.#library.catalogNames;
  }

  async list(catalog: string): Promise<WorkingCopy[]> {
    await this.#catchUp();
    return [...this.#library.catalog(catalog).ids()].flatMap((id) => this.#copyOf({ catalog, id }) ?? []);
  }

  async find(key: ArticleKey): Promise<WorkingCopy | undefined> {
    await this.#catchUp();
    return this.#copyOf(key);
  }

  /** `version` is the one that the caller last saw, if they say. */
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
    const { fed, editorial } = this.#library.catalog(key.catalog).sourcesOf(key.id);
    return fed || editorial ? undefined : new WorkingCopy(key, undefined, undefined);
  }

  /** Stores the copy's changes together with whatever `alongside` writes, unless someone else's came first. */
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
    const { fed, editorial } = this.#library.catalog(key.catalog).sourcesOf(key.id);
    return fed || editorial?.isStandalone ? new WorkingCopy(key, fed, editorial) : undefined;
  }

  /** An editor's next request may reach another process, and must find there what the last one wrote. */
  async #catchUp(): Promise<void> {
    await Promise.all([
      this.#database.catchUp(editorialTopic),
      this.#database.catchUp(catalogTopics.articles),
    ]);
  }
}
