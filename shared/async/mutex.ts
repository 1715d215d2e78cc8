export type Mutex = <T>(task: () => Promise<T>) => Promise<T>;

/** A mutex: runs the tasks given to it in order, each after the last has settled. */
export function createMutex(): Mutex {
  let last: Promise<unknown> = Promise.resolve();
  return (task) => {
    const result = last.then(task);
    last = result.catch(() => undefined);
    return result;
  };
}

/** The same for each key by itself. A key is forgotten when its last task has settled. */
export function createKeyedMutex(): <T>(key: string, task: () => Promise<T>) => Promise<T> {
  const queues = new Map<string, { exclusively: Mutex; tasks: number }>();
  return (key, task) => {
    const queue = queues.get(key) ?? { exclusively: createMutex(), tasks: 0 };
    queues.set(key, queue);
    queue.tasks++;
    return queue.exclusively(task).finally(() => {
      if (--queue.tasks === 0) queues.delete(key);
    });
  };
}
