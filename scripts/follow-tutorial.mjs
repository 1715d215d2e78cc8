import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';

const TUTORIAL = new URL('../docs/tutorial.md', import.meta.url);
const WRITTEN_ORIGIN = 'http://127.0.0.1:4999';

/** The server gets a process group of its own, so that a signal reaches it through npx, as Ctrl-C does. */
async function serve(command, options) {
  const shell = spawn('sh', ['-c', command], {
    ...options,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(shell, 'close');
  const [banner] = await Promise.race([once(shell.stdout, 'data'), closed]);
  const [, origin] = /(http:\S+)\/graphql/.exec(banner) ?? assert.fail(`No start from: ${command}`);
  const stop = async () => {
    if (shell.exitCode === null) process.kill(-shell.pid, 'SIGINT');
    await closed;
  };
  return { origin, stop };
}

/**
 * Runs the tutorial's shell blocks in a folder where Storegraph is installed, on a free port, and returns all that they
 * print. A block that begins with a comment is skipped. A block in another language is the output of the one before it.
 */
export async function followTutorial(cwd) {
  // Offline, npx cannot fetch another package of the same name.
  const env = { PATH: process.env.PATH, HOME: cwd, PORT: '0', LOG_LEVEL: 'warn', npm_config_offline: 'true' };
  const outputs = [];
  let server;
  try {
    for (const [, language, text] of readFileSync(TUTORIAL, 'utf8').matchAll(/^```(\w+)\n(.*?)^```/gms)) {
      if (language !== 'sh') assert.equal(outputs.at(-1).trim(), text.trim());
      else if (text.startsWith('npx storegraph serve')) {
        await server?.stop();
        server = undefined;
        server = await serve(text, { cwd, env });
      } else if (!text.startsWith('#')) {
        const script = text.replaceAll(WRITTEN_ORIGIN, server?.origin);
        outputs.push(execFileSync('sh', ['-ec', script], { cwd, env, encoding: 'utf8', stdio: 'pipe' }));
      }
    }
  } finally {
    await server?.stop();
  }
  return outputs.join('\n');
}
