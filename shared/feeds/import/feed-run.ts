import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Store } from '../../store.js';
import { asFeedError, FeedError } from '../errors.js';
import { readFeed } from '../formats/read-feed.js';
import type { ReadContext, ReadResult } from '../formats/reader.js';
import { NormalizeContext } from '../normalize/context.js';
import { pathOf, withoutPath } from '../patch/operation.js';
import { parsePath, type Target } from '../patch/path.js';
import { type CatalogKind, toExternalKind } from '../record.js';
import { Diagnostics, type ImportReport } from '../report.js';
import { type FeedSettings, feedSettings } from '../settings.js';
import type { FeedSource } from '../source.js';
import { DraftGeneration } from '../storage/draft.js';
import type { ImportLease } from '../storage/lease.js';
import { attributeColumns, PATCH_LAYOUT } from './attribute-report.js';
import { CatalogImport, type ImportRules, type PendingOperation } from './catalog-import.js';

export interface Progress {
  /** Read from the sources so far, before unpacking. */
  readonly bytes: number;
  readonly operations: number;
}

export interface RunOptions extends Omit<ImportRules, 'documentFolder'> {
  readonly catalog: string;
  /** Rejects paths of the other kind. */
  readonly kind?: CatalogKind;
  /** Stops the import, which then throws and changes nothing. */
  readonly signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

/** Small, so that a batch blocks the event loop briefly and its records are freed by a minor GC. */
const BATCH_OPERATIONS = 250;

/** Past this many bad operations, if they are most of the feed, the rest of the file is not worth reading. */
const MAX_REJECTED = 10_000;

/** Reads the files of one import into draft generations, and collects their errors and warnings. */
export class FeedRun {
  readonly diagnostics = new Diagnostics();
  readonly imports = new Map<CatalogKind, CatalogImport>();
  readonly files: ImportReport['files'] = [];
  /** Whether a file stopped in the middle of an operation. */
  cutOff = false;
  readonly #store: Store;
  readonly #lease: ImportLease;
  readonly #options: RunOptions;
  readonly #settings: FeedSettings;
  #batch: PendingOperation[] = [];
  #bytes = 0;

  constructor(store: Store, lease: ImportLease, options: RunOptions) {
    this.#store = store;
    this.#lease = lease;
    this.#options = options;
    this.#settings = store.config.get(feedSettings);
  }

  get applied(): number {
    return [...this.imports.values()].reduce((sum, { applied }) => sum + applied, 0);
  }

  async importInto(kind: CatalogKind): Promise<CatalogImport> {
    const known = this.imports.get(kind);
    if (known) return known;
    const draft = await DraftGeneration.open(
      this.#store.database.read,
      this.#lease,
      kind,
      this.#options.catalog,
    );
    const context = new NormalizeContext(kind, this.#settings, this.diagnostics.warn);
    const { documents } = this.#settings;
    const documentFolder = documents && this.#store.config.resolveFile(['feeds', 'documents'], documents);
    const opened = new CatalogImport(draft, context, this.diagnostics, { ...this.#options, documentFolder });
    this.imports.set(kind, opened);
    return opened;
  }

  async read(source: FeedSource): Promise<void> {
    const wholeFile = { file: source.name, line: null, path: null };
    const { full, currency, privacyOf = () => undefined } = this.#options;
    let understood: ImportReport['files'][number] | undefined;
    const context: ReadContext = {
      settings: this.#settings,
      full,
      currency,
      privacyOf,
      warn: this.diagnostics.warn,
      describe(layout, columns) {
        understood = { file: source.name, layout, columns };
      },
    };
    const appliedBefore = this.applied;
    try {
      this.diagnostics.location = wholeFile;
      for await (const results of readFeed(this.#counted(source.open()), context)) {
        for (const result of results) {
          const broken = this.#enqueue(result, source.name);
          if (broken) (await this.importInto(broken.kind)).draft.keep(broken.id);
          if (this.#batch.length >= BATCH_OPERATIONS) await this.#flush();
        }
        await this.#flush();
        this.diagnostics.location = wholeFile;
        this.#stopIfMostlyRejected();
        this.#options.signal?.throwIfAborted();
      }
    } catch (error) {
      this.#batch = [];
      this.diagnostics.location = wholeFile;
      this.diagnostics.refuse(asFeedError(error));
    }
    if (!understood && this.applied > appliedBefore) {
      const contexts = [...this.imports.values()].map((it) => it.context);
      context.describe(PATCH_LAYOUT, attributeColumns(contexts, privacyOf, context.warn));
    }
    if (understood) this.files.push(understood);
    this.imports.get('products')?.forgetVariants();
  }

  #stopIfMostlyRejected(): void {
    const { rejected } = this.diagnostics;
    if (rejected <= Math.max(MAX_REJECTED, this.applied)) return;
    throw new FeedError(
      'TOO_MANY_REJECTED',
      `Reading stopped after ${rejected} bad operations, which is most of them.`,
    );
  }

  async *#counted(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.#bytes += chunk.length;
      yield chunk;
    }
  }

  /** Adds an operation to the batch. For a broken one, returns its target if known: a full feed keeps that record. */
  #enqueue(result: ReadResult, file: string): Target | undefined {
    const isBroken = 'error' in result;
    const path = isBroken ? result.path : pathOf(result.operation);
    const location = { file, line: result.line, path: path ?? null };
    this.diagnostics.location = location;
    this.cutOff ||= isBroken && result.cutOff === true;
    try {
      if (path === undefined) throw isBroken ? result.error : withoutPath(result.operation);
      const target = this.#targetOf(path);
      if (!isBroken) {
        this.#batch.push({ location, target, operation: result.operation, merge: result.merge });
        return undefined;
      }
      this.diagnostics.reject(result.error);
      return target;
    } catch (error) {
      this.diagnostics.reject(isBroken ? result.error : asFeedError(error));
      return undefined;
    }
  }

  #targetOf(path: string): Target {
    const target = parsePath(path, this.diagnostics.warn);
    const { kind = target.kind } = this.#options;
    if (kind === target.kind) return target;
    const [expected, found] = [kind, target.kind].map(toExternalKind);
    throw new FeedError(
      'INVALID_PATH',
      `This feed is for ${expected}. Send /${found}/ paths to the ${found} route.`,
    );
  }

  async #flush(): Promise<void> {
    const batch = this.#batch;
    this.#batch = [];
    for (const kind of new Set(batch.map(({ target }) => target.kind))) {
      await (await this.importInto(kind)).apply(batch.filter(({ target }) => target.kind === kind));
    }
    this.#options.onProgress?.({ bytes: this.#bytes, operations: this.applied + this.diagnostics.rejected });
    await nextTurn();
  }
}
