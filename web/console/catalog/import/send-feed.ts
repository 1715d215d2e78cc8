import { adminKey } from '../../api/admin-key';
import { refusalOf, request, UNREACHABLE } from '../../api/request';
import { type JobFragment, OneJob } from '../generated/catalog';

const POLL_MS = 300;

export interface Feed {
  readonly file: File;
  readonly catalog: string;
  /** Whether it is the whole catalog, so that records which it lacks are removed. */
  readonly full: boolean;
  readonly force: boolean;
  readonly dryRun: boolean;
}

export interface Progress {
  readonly stage: 'sending' | 'waiting' | 'reading';
  /** From 0 to 1. */
  readonly share: number;
}

type OnProgress = (progress: Progress) => void;

/** Uses XMLHttpRequest, since `fetch` reports no upload progress. Resolves to the job's id. */
function upload({ file, catalog, full, force, dryRun }: Feed, onProgress: OnProgress): Promise<string> {
  const key = adminKey();
  const path = `/dataconnect/api/v1/accounts/1/catalogs/${encodeURIComponent(catalog)}/records`;
  return new Promise((resolve, reject) => {
    const sending = new XMLHttpRequest();
    sending.open(full ? 'PUT' : 'PATCH', `${path}?dry_run=${dryRun}`);
    sending.responseType = 'json';
    sending.setRequestHeader('authorization', `Bearer ${key}`);
    sending.setRequestHeader('content-type', 'application/octet-stream');
    if (force) sending.setRequestHeader('br-ignore-document-count-drop', 'true');
    sending.upload.onprogress = ({ loaded, total }) =>
      onProgress({ stage: 'sending', share: loaded / (total || 1) });
    sending.onerror = () => reject(new Error(UNREACHABLE));
    sending.onload = () => {
      const { status, response } = sending;
      if (status === 200 && response?.jobId) resolve(String(response.jobId));
      else reject(refusalOf(status, response ?? {}, key));
    };
    sending.send(file);
  });
}

/** A browser refuses to read a file that has changed since it was chosen, and a folder. */
async function checkReadable(file: File): Promise<void> {
  await file
    .slice(0, 1)
    .arrayBuffer()
    .catch(() => {
      throw new Error(`“${file.name}” cannot be read, or has changed since you chose it. Choose it again.`);
    });
}

/** Sends a feed, and follows its job to the end. */
export async function sendFeed(feed: Feed, onProgress: OnProgress): Promise<JobFragment> {
  onProgress({ stage: 'sending', share: 0 });
  await checkReadable(feed.file);
  const id = await upload(feed, onProgress);
  for (;;) {
    const { feedJob: job } = await request(OneJob, { id }).catch(({ message }: Error) => {
      throw new Error(`${message} The file has arrived, so look for its job in the history.`);
    });
    if (!job) throw new Error('The server no longer has the job.');
    if (job.status === 'success' || job.status === 'failed') return job;
    const { readBytes, totalBytes } = job.progress;
    onProgress({
      stage: job.status === 'running' ? 'reading' : 'waiting',
      share: readBytes / (totalBytes || 1),
    });
    await new Promise((resume) => setTimeout(resume, POLL_MS));
  }
}
