import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { requireRole } from '../../../shared/auth/roles.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { parseInput } from '../../../shared/http/input.js';
import { refusalFor } from '../../../shared/http/refusal.js';
import type { Platform } from '../../../shared/platform.js';
import type { Routes } from '../../../shared/service.js';
import { isoTimeOrNull } from '../rows.js';
import type { JobRow } from './job-tables.js';
import { FEED_API, findJob, reportOf, statusOf } from './jobs.js';
import { checkUploadSize, type JobRequest, submitJob } from './submit-job.js';
import { detailOf, ENVIRONMENT, jobBodyV3, targetOf } from './version-3.js';

const CATALOG = `${FEED_API}/accounts/:account/catalogs/:catalog`;

/** `records` takes both kinds in one feed, as `storegraph import` does. */
const KINDS = { products: 'products', items: 'items', records: null } as const;

const JOB_TYPES = { full: 'ingest full', delta: 'ingest delta', index: 'index update' };

const catalogParams = z.object({ account: z.string().regex(/^\P{Cc}+$/u), catalog: z.string() });

/** Strict, since a misspelt `dry_run` would otherwise change the catalog. */
const feedQuery = z.strictObject({ dry_run: z.stringbool().default(false) });

type Target = Pick<JobRequest, 'account' | 'catalog' | 'kind'>;

const INDEX_JOB = { kind: null, type: 'index', force: 0, dry_run: 0 } as const;

function feedRequest({ query, headers, method }: FastifyRequest, target: Target): JobRequest {
  const encoding = headers['content-encoding']?.trim() ?? '';
  if (!/^((x-)?gzip|identity|utf-?8|)$/i.test(encoding)) {
    throw new StoregraphError(
      'BAD_REQUEST',
      `The encoding ${quote(encoding)} is not supported. Use gzip, or none.`,
    );
  }
  return {
    ...target,
    type: method === 'PUT' ? 'full' : 'delta',
    force: Number(/^true$/i.test(String(headers['br-ignore-document-count-drop']))),
    dry_run: Number(parseInput(feedQuery, query, 'The query').dry_run),
  };
}

function jobBody(job: JobRow): object {
  return {
    id: job.id,
    account_id: /^\d{1,15}$/.test(job.account) ? Number(job.account) : job.account,
    catalog_name: job.catalog,
    type: JOB_TYPES[job.type],
    status: statusOf(job),
    created_at: isoTimeOrNull(job.created_at),
    started_at: isoTimeOrNull(job.started_at),
    stopped_at: isoTimeOrNull(job.stopped_at),
    report: reportOf(job),
  };
}

const noSuchJob = (id: string) => new StoregraphError('NOT_FOUND', `There is no job ${quote(id)}.`);

/** The DataConnect API. Exporters take any status but 200 for a failure, so a queued job gets 200. */
export function feedRoutes(platform: Platform, onQueued: () => void): Routes {
  async function queue(request: JobRequest, body?: AsyncIterable<Buffer>): Promise<string> {
    const id = await submitJob(platform, request, body);
    onQueued();
    return id;
  }

  function upload(request: FastifyRequest, target: Target): Promise<string> {
    checkUploadSize(platform, Number(request.headers['content-length'] ?? 0));
    return queue(feedRequest(request, target), request.raw.iterator({ destroyOnReturn: false }));
  }

  function acceptFeeds(
    app: FastifyInstance,
    url: string,
    handler: (request: FastifyRequest) => Promise<object>,
  ): void {
    // What is left of a refused body must be read, or the client would never get to the answer.
    app.route({ method: ['PUT', 'PATCH'], url, handler, onError: async ({ raw }) => void raw.resume() });
  }

  function version1(app: FastifyInstance): void {
    const catalogOf = ({ params }: FastifyRequest) => parseInput(catalogParams, params, 'The path');
    for (const [name, kind] of Object.entries(KINDS)) {
      acceptFeeds(app, `${CATALOG}/${name}`, async (request) => ({
        jobId: await upload(request, { ...catalogOf(request), kind }),
      }));
    }
    app.post(`${CATALOG}/indexes`, async (request) => ({
      jobId: await queue({ ...catalogOf(request), ...INDEX_JOB }),
    }));
    app.get<{ Params: { id: string } }>(`${FEED_API}/jobs/:id`, async ({ params: { id } }) => {
      const job = await findJob(platform.database, id);
      if (!job) throw noSuchJob(id);
      return jobBody(job);
    });
  }

  async function version3(app: FastifyInstance): Promise<void> {
    app.setErrorHandler((error, request, reply) => {
      const { status, body } = refusalFor(error, request.log);
      const details = body.errors.map(({ message, extensions }) =>
        detailOf({ message, ...extensions }, 'error'),
      );
      return reply.code(status).send({ details });
    });
    acceptFeeds(app, `${ENVIRONMENT}/records`, async (request) => ({
      data: { job_id: await upload(request, { ...targetOf(request.params), kind: null }) },
    }));
    app.post(`${ENVIRONMENT}/indexes`, async ({ params }) => ({
      data: { job_id: await queue({ ...targetOf(params), ...INDEX_JOB }) },
    }));
    app.get<{ Params: { id: string } }>(`${ENVIRONMENT}/jobs/:id`, async ({ params }) => {
      const { catalog } = targetOf(params);
      const job = await findJob(platform.database, params.id);
      if (job?.catalog !== catalog) throw noSuchJob(params.id);
      return { data: { job: jobBodyV3(job) } };
    });
  }

  return (app) => {
    // The content tells the format, so the body streams through whatever its type is said to be.
    app.removeAllContentTypeParsers();
    app.addContentTypeParser('*', (_request, _body, done) => done(null));
    app.addHook('onRequest', async ({ headers }) => {
      requireRole(await platform.adminKeys.authenticate(headers.authorization), ['feed']);
    });
    version1(app);
    app.register(version3);
  };
}
