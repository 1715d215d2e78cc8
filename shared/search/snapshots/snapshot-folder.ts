import { hash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { addCheckpoint, hasCheckpoint, removeCheckpoint } from '../../database/checkpoints.js';
import { messageOf, systemCodeOf } from '../../errors.js';
import type { Store } from '../../store.js';
import type { Serializable } from '../storage/archive.js';
import type { Capture } from './capture.js';
import { type SnapshotHeader, SnapshotReader, writeSnapshot } from './snapshot-file.js';

const PARTIAL = '.partial';
/** A partial file that nobody has written to for this long was left by a process that was killed. */
const ABANDONED_MS = 10 * 60_000;

/** The file's checkpoint, if it has a readable one. */
function checkpointOf(path: string): string | undefined {
  let reader: SnapshotReader | undefined;
  try {
    reader = new SnapshotReader(path);
    return reader.header().checkpoint;
  } catch {
    return undefined;
  } finally {
    reader?.close();
  }
}

/** One snapshot for each catalog. Processes may share the folder, since a file is written aside and then renamed. */
export class SnapshotFolder {
  readonly #store: Store;
  readonly #path: string;
  readonly #code: string;

  constructor(store: Store, codeDigest: string) {
    this.#store = store;
    this.#path = join(store.dataFolder, 'index');
    this.#code = codeDigest;
  }

  /** A store on PostgreSQL need not have a data folder, and none is made for a cache. */
  get isAvailable(): boolean {
    return existsSync(this.#store.dataFolder);
  }

  /** Fills `target` and returns its generation. Without a usable snapshot it returns nothing, and `target` is spoilt. */
  async load(catalog: string, settings: string, target: Serializable): Promise<number | undefined> {
    const { database, log } = this.#store;
    let reader: SnapshotReader | undefined;
    try {
      reader = new SnapshotReader(this.#fileOf(catalog));
      const header = reader.header();
      if (header.code !== this.#code) throw new Error('it is from another version');
      if (header.settings !== hash('sha256', settings)) throw new Error('it is from other settings');
      if (header.catalog !== catalog) throw new Error('it is of another catalog');
      if (!(await hasCheckpoint(database.read, header.checkpoint)))
        throw new Error('it is from another store');
      reader.load(target);
      return header.generation;
    } catch (error) {
      if (systemCodeOf(error) !== 'ENOENT')
        log.info({ catalog }, `Rebuilding the search index in place of its snapshot: ${messageOf(error)}`);
      return undefined;
    } finally {
      reader?.close();
    }
  }

  async save(
    { catalog, settings, generation }: Pick<SnapshotHeader, 'catalog' | 'settings' | 'generation'>,
    capture: Capture,
    signal?: AbortSignal,
  ): Promise<void> {
    const { database } = this.#store;
    const checkpoint = randomUUID();
    const header = { code: this.#code, settings: hash('sha256', settings), checkpoint, catalog, generation };
    const path = this.#fileOf(catalog);
    const partial = join(this.#path, checkpoint + PARTIAL);
    await mkdir(this.#path, { recursive: true, mode: 0o700 });
    await this.#removeAbandoned();
    // It holds private attributes and restricted views, as the store does.
    const file = await open(partial, 'wx', 0o600);
    try {
      await writeSnapshot(file, header, capture, signal).finally(() => file.close());
      await database.write((db) => addCheckpoint(db, checkpoint));
      const replaced = checkpointOf(path);
      await rename(partial, path);
      if (replaced) await database.write((db) => removeCheckpoint(db, replaced));
    } finally {
      await rm(partial, { force: true });
    }
  }

  /** By digest, because catalogs' names can differ in case alone, or be too long for a file's. */
  #fileOf(catalog: string): string {
    return join(this.#path, `${hash('sha256', catalog).slice(0, 16)}.snapshot`);
  }

  async #removeAbandoned(): Promise<void> {
    for (const name of await readdir(this.#path)) {
      const path = join(this.#path, name);
      const status = name.endsWith(PARTIAL) ? await stat(path).catch(() => undefined) : undefined;
      if (status && Date.now() - status.mtimeMs > ABANDONED_MS) await rm(path, { force: true });
    }
  }
}
