import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';

test.each(['', 'process.exit(3)', "throw new Error('Crashed')"])(
  'a burst of lines is written whole when the process ends: %s',
  (ending) => {
    const script = `import { createLog } from './dist/shared/log.js';
      const log = createLog('info');
      for (let n = 0; n < 200; n++) log.info({ n });
      ${ending}`;
    const { stderr } = spawnSync(process.execPath, ['--input-type=module', '--eval', script], {
      encoding: 'utf8',
    });
    const numbers = [...stderr.matchAll(/"n":(\d+)/g)].map(([, n]) => Number(n));
    expect(numbers.sort((a, b) => a - b)).toEqual(Array.from({ length: 200 }, (_, n) => n));
  },
);
