import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Store } from '../store.js';
import { CatalogImport, type ImportRules, type Step } from './catalog-import.js';
import { Cleaning } from './clean/cleaning.js';
import { Findings } from './findings.js';
import type { Entry } from './formats/entry.js';
import { readFeed } from './formats/read-feed.js';
import { pathOf, withoutPath } from './patch/operation.js';
import { parsePath, type Target } from './patch/path.js';
import { asProblem, FeedProblem } from './problem.js';
import { type CatalogKind, toExternalKind } from './record.js';
import { type FeedSettings, feedSettings } from './settings.js';
import type { FeedSource } from './source.js';
import { Draft } from './storage/draft.js';
import type { Lease } from './storage/lease.js';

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

/** Small, so that requests wait little and parsed records die young. */
const BATCH_OPERATIONS = 250;

/** Past this many bad operations, if they are most of the feed, the rest of the file is not worth reading. */
const HOPELESS = 10_000;

/** Reads the files of one import into drafts, and notes what is wrong with them. */
export class FeedRun {
  readonly findings = new Findings();
  readonly imports = new Map<CatalogKind, CatalogImport>();
  /** Whether a file stopped in the middle of an operation. */
  cutOff = false;
  readonly #store: Store;
  readonly #lease: Lease;
  readonly #options: RunOptions;
  readonly #settings: FeedSettings;
  #batch: Step[] = [];
  #bytes = 0;

  constructor(store: Store, lease: Lease, options: RunOptions) {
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
    const draft = await Draft.open(this.#store.database.read, this.#lease, kind, this.#options.catalog);
    const cleaning = new Cleaning(kind, this.#settings, this.findings.warn);
    const { documents } = this.#settings;
    const documentFolder = documents && this.#store.config.resolveFile(['feeds', 'documents'], documents);
    const opened = new CatalogImport(draft, cleaning, this.findings, { ...this.#options, documentFolder });
    this.imports.set(kind, opened);
    return opened;
  }

  async read(source: FeedSource): Promise<void> {
    const wholeFile = { file: source.name, line: null, path: null };
    const reading = { settings: this.#settings, warn: this.findings.warn };
    try {
      this.findings.place = wholeFile;
      for await (const entries of readFeed(this.#counted(source.open()), reading)) {
        for (const entry of entries) {
          const broken = this.#take(entry, source.name);
          if (broken) (await this.importInto(broken.kind)).draft.keep(broken.id);
          if (this.#batch.length >= BATCH_OPERATIONS) await this.#flush();
        }
        await this.#flush();
        this.findings.place = wholeFile;
        this.#checkHope();
        this.#options.signal?.throwIfAborted();
      }
    } catch (error) {
      this.#batch = [];
      this.findings.place = wholeFile;
      this.findings.refuse(asProblem(error));
    }
  }

  #checkHope(): void {
    const { rejected } = this.findings;
    if (rejected <= Math.max(HOPELESS, this.applied)) return;
    throw new FeedProblem(
      'TOO_MANY_REJECTED',
      `Reading stopped after ${rejected} bad entries, which is most of them.`,
    );
  }

  async *#counted(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.#bytes += chunk.length;
      yield chunk;
    }
  }

  /** Queues an entry. For a broken one, returns the record that it was about, if that can be told. */
  #take(entry: Entry, file: string): Target | undefined {
    const isBroken = 'problem' in entry;
    const path = isBroken ? entry.path : pathOf(entry.operation);
    const place = { file, line: entry.line, path: path ?? null };
    this.findings.place = place;
    this.cutOff ||= isBroken && entry.cutOff === true;
    try {
      if (path === undefined) throw isBroken ? entry.problem : withoutPath(entry.operation);
      const target = this.#targetOf(path);
      if (!isBroken) {
        this.#batch.push({ place, target, operation: entry.operation });
        return undefined;
      }
      this.findings.reject(entry.problem);
      return target;
    } catch (error) {
      this.findings.reject(isBroken ? entry.problem : asProblem(error));
      return undefined;
    }
  }

  #targetOf(path: string): Target {
    const target = parsePath(path, this.findings.warn);
    const { kind = target.kind } = this.#options;
    if (kind === target.kind) return target;
    const [expected, found] = [kind, target.kind].map(toExternalKind);
    throw new FeedProblem(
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
    this.#options.onProgress?.({ bytes: this.#bytes, operations: this.applied + this.findings.rejected });
    await nextTurn();
  }
}
