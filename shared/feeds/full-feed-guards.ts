import type { FeedRun } from './feed-run.js';
import { FeedProblem } from './problem.js';
import { toExternalKind } from './record.js';

const MAX_REJECTED_SHARE = 0.1;
const MAX_REMOVED_SHARE = 0.5;

const OVERRIDE = 'If that is intended, use --force or the header BR-Ignore-Document-Count-Drop: true.';

/** Why a full feed looks like an exporter's accident, if it does. */
export function objectionTo(
  { applied, findings, imports, cutOff }: FeedRun,
  force: boolean,
): FeedProblem | undefined {
  const { rejected } = findings;
  // Not even force empties a catalog on the strength of a file in which nothing could be read.
  if (applied === 0 && rejected > 0)
    return new FeedProblem('TOO_MANY_REJECTED', 'The feed has no good record.');
  if (force) return undefined;

  if (applied === 0)
    return new FeedProblem('EMPTY_FEED', `This full feed would leave the catalog empty. ${OVERRIDE}`);
  if (rejected - findings.excused > (applied + rejected) * MAX_REJECTED_SHARE) {
    const share = `${rejected} of ${applied + rejected} records are bad, which is over ${MAX_REJECTED_SHARE * 100}%`;
    return new FeedProblem('TOO_MANY_REJECTED', `${share}, and would be skipped. ${OVERRIDE}`);
  }
  for (const { draft } of imports.values()) {
    const { catalog, counts } = draft;
    const loss = `would remove ${counts.removed} of the catalog's ${catalog.records} ${toExternalKind(catalog.kind)}`;
    if (draft.records < catalog.records * MAX_REMOVED_SHARE) {
      return new FeedProblem('TOO_MANY_REMOVED', `This full feed ${loss}. ${OVERRIDE}`);
    }
    if (cutOff && counts.removed > 0) {
      return new FeedProblem(
        'TOO_MANY_REMOVED',
        `The file stops in the middle of a record, and ${loss}. ${OVERRIDE}`,
      );
    }
  }
  return undefined;
}
