import { z } from 'zod';
import { parseInput } from '../../../shared/http/input.js';
import { isoTimeOrNull } from '../rows.js';
import type { JobRow } from './job-tables.js';
import { FEED_API_V3, reportOf, statusOf } from './jobs.js';

export const ENVIRONMENT = `${FEED_API_V3}/accounts/:account/catalogs/:catalog/environments/:environment`;

const environmentParams = z.object({
  account: z.string().regex(/^\P{Cc}+$/u),
  catalog: z.string(),
  environment: z.enum(['production', 'staging'], 'Expected production or staging'),
});

/** Staging is a catalog of its own, which no channel serves unless it names it. */
export function targetOf(params: unknown): Pick<JobRow, 'account' | 'catalog'> {
  const { account, catalog, environment } = parseInput(environmentParams, params, 'The path');
  return { account, catalog: environment === 'staging' ? `${catalog}.staging` : catalog };
}

interface Diagnostic {
  readonly code: string;
  readonly message: string;
  readonly line?: number | null;
}

/** How version 3 tells of an error or a warning, in a refusal and in a job alike. */
export const detailOf = ({ code, message, line }: Diagnostic, severity: 'error' | 'warning'): object => ({
  type: code,
  title: code.charAt(0) + code.slice(1).toLowerCase().replaceAll('_', ' '),
  detail: line ? `Line ${line}: ${message}` : message,
  class: severity,
});

export function jobBodyV3(job: JobRow): object {
  const report = reportOf(job);
  const { errors = [], warnings = [] } = report ?? {};
  const isFeed = job.type !== 'index';
  return {
    id: job.id,
    type: isFeed ? 'feed' : 'index',
    status: statusOf(job),
    created_at: isoTimeOrNull(job.created_at),
    started_at: isoTimeOrNull(job.started_at),
    updated_at: isoTimeOrNull(job.stopped_at ?? job.started_at ?? job.created_at),
    stopped_at: isoTimeOrNull(job.stopped_at),
    details: [...errors.map((it) => detailOf(it, 'error')), ...warnings.map((it) => detailOf(it, 'warning'))],
    properties: isFeed ? { feed_mode: job.type } : {},
    report,
  };
}
