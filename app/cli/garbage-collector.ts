import { setFlagsFromString } from 'node:v8';

/** By name, the V8 flags that a server runs with. */
const FLAGS = {
  // Where memory is plentiful, V8 lets the heap grow to four times its live size between full collections.
  'heap-growing-percent': '--heap-growing-percent=50',
  // If a minor collection happens to find one answer under way, V8 takes its objects for long-lived, and allocates
  // those of every later answer in the old generation.
  'allocation-site-pretenuring': '--no-allocation-site-pretenuring',
};

/** A flag that Node was started with is left as it is. Flags hold for a whole process, so an embedded server sets none. */
export function tuneGarbageCollector(): void {
  const given = process.execArgv.join(' ').replaceAll('_', '-');
  for (const [name, flag] of Object.entries(FLAGS)) if (!given.includes(name)) setFlagsFromString(flag);
}
