import fc from 'fast-check';

// Every property test takes its seed from here. A failure prints the seed that repeats it.
const { TEST_SEED = '1', CI } = process.env;
if (!/^(random|-?\d+)$/.test(TEST_SEED))
  throw new Error(`TEST_SEED must be a whole number or "random", not "${TEST_SEED}".`);
if (CI || TEST_SEED !== 'random') fc.configureGlobal({ seed: CI ? 1 : Number(TEST_SEED) });
