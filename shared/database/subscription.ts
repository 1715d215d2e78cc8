import { createMutex } from '../async/mutex.js';
import type { Follower, Topic } from './topic.js';

/** One follower's backlog. Each has its own, so an index rebuild never holds up a revocation. */
export interface Subscription {
  readonly topic: string;
  readonly isNarrow: boolean;
  /** True while the follower is applying changes. */
  readonly busy: boolean;
  /** True when the follower has applied everything delivered to it. */
  readonly current: boolean;
  /** A change in another version's shape, as during a rolling upgrade, leads to a fresh load. */
  deliver(payload: string): void;
  /** Drops the backlog in favour of a fresh load. */
  invalidate(): void;
  /** Resolves once everything delivered so far is applied. After a failure the backlog stays, for a retry. */
  settle(): Promise<void>;
}

export function subscribe<Change>(topic: Topic<Change>, follower: Follower<Change>): Subscription {
  const exclusively = createMutex();
  const backlog: Change[] = [];
  let [wantedLoad, lastLoad, waiting] = [1, 0, 0];

  async function drain(): Promise<void> {
    if (lastLoad !== wantedLoad) {
      const load = wantedLoad;
      backlog.length = 0;
      await follower.load();
      lastLoad = load;
    }
    const changes = [...backlog];
    if (changes.length > 0) await follower.apply(changes);
    backlog.splice(0, changes.length);
  }

  return {
    topic: topic.name,
    isNarrow: topic.isNarrow ?? false,
    get busy() {
      return waiting > 0;
    },
    get current() {
      return lastLoad === wantedLoad && backlog.length === 0;
    },
    deliver(payload) {
      const change = topic.schema.safeParse(JSON.parse(payload));
      if (change.success) backlog.push(change.data);
      else wantedLoad++;
    },
    invalidate: () => wantedLoad++,
    settle() {
      waiting++;
      return exclusively(drain).finally(() => waiting--);
    },
  };
}
