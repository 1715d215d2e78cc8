import { z } from 'zod';
import type { AdminCaller } from '../../../shared/auth/caller.js';
import { StoregraphError } from '../../../shared/errors.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import { parseInput } from '../../../shared/http/input.js';
import type { Store } from '../../../shared/store.js';
import type { QuerySearchAnalyticsArgs, Resolvers } from '../generated/admin.js';
import { type Period, readCounts, readDays, readTexts } from './report.js';
import type { SearchCounter } from './search-counter.js';
import { DAY_MS, DAYS_KEPT, dayOf } from './search-days.js';

const DEFAULT_DAYS = 30;
const MAX_TEXTS = 1000;
const MAX_INT = 2 ** 31 - 1;
const COLUMNS = {
  SEARCHES: 'searches',
  WITHOUT_RESULTS: 'without_results',
  CORRECTED: 'corrected',
  RELAXED: 'relaxed',
} as const;

const date = z.iso.date('Expected a date such as 2026-11-02').nullish();
const range = z.object({ from: date, to: date });

const daysUpTo = (to: string, count: number): string => dayOf(Date.parse(to) - (count - 1) * DAY_MS);

function periodOf(args: QuerySearchAnalyticsArgs): Period {
  const given = parseInput(range, args, 'The range');
  const to = given.to ?? dayOf(Date.now());
  const from = given.from ?? daysUpTo(to, DEFAULT_DAYS);
  if (from > to)
    throw new StoregraphError('BAD_USER_INPUT', `The range starts on ${from}, after its end on ${to}.`);
  if (from < daysUpTo(to, DAYS_KEPT))
    throw new StoregraphError('BAD_USER_INPUT', `A range has at most ${DAYS_KEPT} days.`);
  return { from, to, channel: args.channel || undefined };
}

function checkedLimit(limit: number): number {
  if (limit < 0) throw new StoregraphError('BAD_USER_INPUT', 'The limit cannot be negative.');
  return Math.min(limit, MAX_TEXTS);
}

export function analyticsAdmin(counter: SearchCounter, { database: { read }, log }: Store): GraphModule {
  /** A report includes what this process has just counted, but is still given while the store takes no writes. */
  const flush = () =>
    counter.flush().catch((err) => log.warn({ err }, 'Could not save the counts of searches'));

  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      async searchAnalytics(_root, args) {
        const period = periodOf(args);
        await flush();
        return { ...period, ...(await readDays(read, period)) };
      },
      async searchQueries(_root, { limit }) {
        const to = dayOf(Date.now());
        const period = { from: daysUpTo(to, DAYS_KEPT), to };
        await flush();
        const { total, days } = await readDays(read, period);
        return {
          since: new Date(days.find(({ figures }) => figures.searches > 0)?.day ?? to).toISOString(),
          total: Math.min(total.searches, MAX_INT),
          top: await readCounts(read, period, 'searches', checkedLimit(limit)),
          withoutResults: await readCounts(read, period, 'without_results', checkedLimit(limit)),
        };
      },
    },
    SearchAnalytics: {
      texts: (period, { by, limit }) => readTexts(read, period, COLUMNS[by], checkedLimit(limit)),
    },
  };
  return { typeDefs: readSdl('./analytics.admin.graphql', import.meta.url), resolvers };
}
