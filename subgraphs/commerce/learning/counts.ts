const DAY_MS = 86_400_000;
export const HALF_LIFE_MS = 30 * DAY_MS;
export const RECENT_HALF_LIFE_MS = 2 * DAY_MS;

/**
 * Everything that is learnt is a count under a subject and a key:
 *
 *   kind       subject      key
 *   query      desk lamp    p7                          how often p7 was chosen for that search
 *   together   p7           p9                          how often they were in one order
 *   product    p7           interest, recent or sold    all its events; the same, fading faster; its orders
 */
export const KINDS = ['query', 'together', 'product'] as const;
export type Kind = (typeof KINDS)[number];

/** Of each kind, over all catalogs. */
export const MAX_SUBJECTS = 50_000;
export const MAX_KEYS: Readonly<Record<Kind, number>> = { query: 24, together: 64, product: 3 };

/** A count of live events has no effect until so many senders agree. */
export const MIN_VOTES = 3;

export interface Count {
  /** Decays exponentially. */
  readonly weight: number;
  /** How many senders or orders are behind it. */
  readonly votes: number;
  /** Whether some of it is from imported history, which the shop vouches for. */
  readonly isImported?: boolean;
}

export const hasEffect = ({ votes, isImported = false }: Count): boolean => isImported || votes >= MIN_VOTES;

/** By key, the least recently raised first. */
export type Counts = Map<string, Count>;

/** What is left of a weight of 1 after some time. */
export function decay(kind: Kind, key: string, elapsedMs: number): number {
  const halfLife = kind === 'product' && key === 'recent' ? RECENT_HALF_LIFE_MS : HALF_LIFE_MS;
  return 2 ** (-elapsedMs / halfLife);
}

export function raise(counts: Counts, key: string, { weight, votes, isImported }: Count): void {
  const before = counts.get(key);
  counts.delete(key);
  counts.set(key, {
    weight: weight + (before?.weight ?? 0),
    votes: votes + (before?.votes ?? 0),
    isImported: isImported || before?.isImported,
  });
}

/** Keeps the heaviest, and a quarter of the places for the newest, or a newcomer could never gather weight. */
export function trim(counts: Counts, size: number): void {
  if (counts.size <= size) return;
  const byWeight = [...counts].sort(([, a], [, b]) => b.weight - a.weight);
  const heaviest = new Set(byWeight.slice(0, Math.ceil(size * 0.75)).map(([key]) => key));
  for (const key of counts.keys()) {
    if (counts.size > size && !heaviest.has(key)) counts.delete(key);
  }
}

export function greatestWeight(counts: Counts): number {
  let greatest = 0;
  for (const { weight } of counts.values()) greatest = Math.max(greatest, weight);
  return greatest;
}

/** The stored form: `[["p7",2.5,3]]`, with a 1 added to what was imported. */
export function writeCounts(counts: Counts): string {
  return JSON.stringify(
    Array.from(counts, ([key, { weight, votes, isImported }]) => {
      const written = [key, Number(weight.toPrecision(7)), votes];
      return isImported ? [...written, 1] : written;
    }),
  );
}

/** Counts as they were written at some time. */
export interface WrittenCounts {
  readonly counts: string;
  readonly counted_at: number;
}

/** The counts as they stand at `now`. */
export function readCounts(kind: Kind, { counts, counted_at }: WrittenCounts, now: number): Counts {
  const written: [key: string, weight: number, votes: number, imported?: 1][] = JSON.parse(counts);
  const read: Counts = new Map();
  for (const [key, weight, votes, imported] of written)
    read.set(key, { weight: weight * decay(kind, key, now - counted_at), votes, isImported: imported === 1 });
  return read;
}

const RANKS_PER_DOUBLING = 1000;

/** Forward decay: the logarithm of a weight, plus its time. Ranks from different times compare as the weights do now. */
export function rankOf(weight: number, time: number): number {
  return Math.round((Math.log2(weight || Number.MIN_VALUE) + time / HALF_LIFE_MS) * RANKS_PER_DOUBLING);
}

export const weightOfRank = (rank: number, now: number): number =>
  2 ** (rank / RANKS_PER_DOUBLING - now / HALF_LIFE_MS);
