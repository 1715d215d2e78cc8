import { randomUUID } from 'node:crypto';
import { constants, gunzipSync } from 'node:zlib';
import type { UpdateObject } from 'kysely';
import { leaseFor } from '../../../shared/database/lease.js';
import { nextPositionIn, type Queries, type Tables } from '../../../shared/database/tables.js';
import { StoregraphError } from '../../../shared/errors.js';
import { FILE_LIST_REFUSAL, isFileList } from '../../../shared/feeds/formats/read-feed.js';
import { feedSettings } from '../../../shared/feeds/settings.js';
import { checkCatalogName } from '../../../shared/feeds/storage/catalogs.js';
import type { Store } from '../../../shared/store.js';
import { deleteBody, inParts, storePart } from './job-body.js';
import type { JobRow } from './job-tables.js';

export type JobRequest = Pick<JobRow, 'account' | 'catalog' | 'kind' | 'type' | 'force' | 'dry_run'>;

const HEAD_BYTES = 1024;

function headOf(part: Buffer): string {
  const head = part.subarray(0, HEAD_BYTES);
  try {
    return gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }).toString();
  } catch {
    return head.toString();
  }
}

export function checkUploadSize({ config }: Store, bytes: number): void {
  const { maxUploadMiB } = config.get(feedSettings);
  if (bytes <= maxUploadMiB * 2 ** 20) return;
  const fix = 'Gzip it, use `storegraph import`, or raise feeds.maxUploadMiB.';
  throw new StoregraphError('LIMIT_EXCEEDED', `The body is over ${maxUploadMiB} MiB. ${fix}`);
}

async function storeBody(store: Store, id: string, body: AsyncIterable<Buffer>): Promise<void> {
  let [part, size] = [0, 0];
  for await (const bytes of inParts(body)) {
    if (part === 0 && isFileList(headOf(bytes)))
      throw new StoregraphError('BAD_USER_INPUT', FILE_LIST_REFUSAL);
    size += bytes.length;
    checkUploadSize(store, size);
    await store.database.write(async (db) => {
      await updateUpload(db, id, { total_bytes: size, ...leaseFor(id) });
      await storePart(db, id, part++, bytes);
    });
  }
  if (size === 0)
    throw new StoregraphError('BAD_USER_INPUT', 'The body is empty. Send the feed as the body.');
}

async function updateUpload(
  db: Queries,
  id: string,
  changes: UpdateObject<Tables, 'feed_jobs'>,
): Promise<void> {
  const upload = db
    .updateTable('feed_jobs')
    .set(changes)
    .where('id', '=', id)
    .where('state', '=', 'creating');
  if ((await upload.executeTakeFirst()).numUpdatedRows > 0) return;
  throw new StoregraphError('BAD_REQUEST', 'The upload stalled, and was given up. Send it again.');
}

/** Stores the body and queues the job. Once this resolves with its id, the job outlives any process. */
export async function submitJob(
  store: Store,
  request: JobRequest,
  body?: AsyncIterable<Buffer>,
): Promise<string> {
  const { database } = store;
  checkCatalogName(request.catalog);
  const id = randomUUID();
  const unstarted = { position: 0, attempts: 0, total_bytes: 0, read_bytes: 0, operations: 0 };
  await database.write((db) =>
    db
      .insertInto('feed_jobs')
      .values({ id, ...request, ...unstarted, ...leaseFor(id), state: 'creating', created_at: Date.now() })
      .execute(),
  );
  try {
    if (body) await storeBody(store, id, body);
    await database.write((db) =>
      updateUpload(db, id, { state: 'queued', position: nextPositionIn('feed_jobs') }),
    );
    return id;
  } catch (error) {
    await deleteBody(database, id);
    await database.write((db) => db.deleteFrom('feed_jobs').where('id', '=', id).execute());
    throw error;
  }
}
