import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { SOURCE_FOLDERS } from './scripts/source-files.mjs';
import { findChromium } from './test/support/chromium.ts';
import { findPostgres } from './test/support/postgres.ts';

const EVERY_TEST = ['test/**/*.test.ts'];
const POSTGRES_ONLY = ['test/**/*.postgres.test.ts'];

/** The storage and end-to-end suites, which run on both databases. POSTGRES_TESTS=all reruns every suite. */
const ON_BOTH = [
  'test/shared/database/**/*.test.ts',
  'test/shared/feeds/storage/generations.test.ts',
  'test/subgraphs/commerce/catalog/index-snapshots.test.ts',
  'test/shared/config/editable.test.ts',
  'test/app/{backup,odd-ids,stored-formats}.test.ts',
  'test/storefront/journey.test.ts',
  'test/subgraphs/articles/workflows.test.ts',
  'test/subgraphs/commerce/accounts/customers{,-admin}.test.ts',
  'test/subgraphs/commerce/{analytics/analytics,learning/step}.test.ts',
  'test/subgraphs/commerce/feed-api/{feed-api,sale-dates}.test.ts',
  'test/subgraphs/commerce/{carts,connectors/local,orders,outbox,privacy,reports,stock}/*.test.ts',
  'test/subgraphs/commerce/payments/{order-payments,callbacks,refunds}.test.ts',
  'test/subgraphs/commerce/payment-records/*.test.ts',
  'test/subgraphs/commerce/product-edits.test.ts',
];

/** Vitest loads this file again for each project, so the environment remembers what has been said. */
function reportSkipped(tool, skipped) {
  if (process.env.CI) throw new Error(`${skipped} CI must run them.`);
  if (!process.env[`SKIPPED_${tool}`]) process.once('exit', () => console.warn(skipped));
  process.env[`SKIPPED_${tool}`] = 'true';
}

function postgresProjects() {
  if (findPostgres()) {
    const include = process.env.POSTGRES_TESTS === 'all' ? EVERY_TEST : [...ON_BOTH, ...POSTGRES_ONLY];
    return [{ extends: true, test: { name: 'postgres', include, globalSetup: 'test/support/postgres.ts' } }];
  }
  const skipped =
    'PostgreSQL is not installed, so these are skipped: the replica and fault tests (*.postgres.test.ts), ' +
    'and the second run of the storage and end-to-end suites.';
  reportSkipped('POSTGRES', skipped);
  return [];
}

function testsWithoutBrowser() {
  if (findChromium()) return [];
  const skipped =
    'Chromium is not on PATH, so the tests of the console and the storefront (test/web/) are skipped.';
  reportSkipped('CHROMIUM', skipped);
  return ['test/web/**'];
}

export default defineConfig({
  // Vite would give our source the ES build of graphql while Apollo gets the CommonJS one,
  // and graphql refuses schemas made by a second copy of itself.
  resolve: { alias: [{ find: /^graphql$/, replacement: createRequire(import.meta.url).resolve('graphql') }] },
  test: {
    exclude: testsWithoutBrowser(),
    // Tests often wait for a server to notice a change, so one more worker than cores keeps those busy.
    maxWorkers: availableParallelism() + 1,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Loading Apollo and our source takes longer than most files' tests, so a worker does it once.
    // A test must therefore undo whatever it does to a module or a global.
    isolate: false,
    setupFiles: 'test/support/property-seed.ts',
    // What a test runs through the command line is in another process, and is not counted.
    coverage: {
      include: SOURCE_FOLDERS.map((folder) => `${folder}/**/*.ts`),
      exclude: ['**/generated/**'],
      reporter: ['text', 'html'],
    },
    // Keeps transformed modules between runs, which is most of the time that one test file takes.
    experimental: { fsModuleCache: true },
    restoreMocks: true,
    unstubEnvs: true,
    projects: [
      { extends: true, test: { name: 'sqlite', include: EVERY_TEST, exclude: POSTGRES_ONLY } },
      ...postgresProjects(),
    ],
  },
});
