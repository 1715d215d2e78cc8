import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

const MODULE = new URL('../../dist/app/cli/garbage-collector.js', import.meta.url);

/** V8 makes this tag from the flags that are in force. */
function flagsTag(flags, { isTuned }) {
  const script = `
    import { cachedDataVersionTag } from 'node:v8';
    import { tuneGarbageCollector } from '${MODULE}';
    if (${isTuned}) tuneGarbageCollector();
    console.log(cachedDataVersionTag());`;
  return execFileSync(process.execPath, [...flags, '--input-type=module'], { input: script }).toString();
}

test.each([
  [[], ['--heap-growing-percent=50', '--no-allocation-site-pretenuring']],
  [['--heap_growing_percent=200'], ['--heap-growing-percent=200', '--no-allocation-site-pretenuring']],
  [['--allocation-site-pretenuring'], ['--heap-growing-percent=50']],
])('a server that is started with %j runs with %j', (given, inForce) => {
  const tag = flagsTag(given, { isTuned: true });

  expect(tag).toBe(flagsTag(inForce, { isTuned: false }));
  expect(tag).not.toBe(flagsTag(given, { isTuned: false }));
});
