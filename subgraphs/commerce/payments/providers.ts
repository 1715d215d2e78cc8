import { instantiate, loadModule } from '../../../shared/plugins/load-module.js';
import type { Store } from '../../../shared/store.js';
import type { PaymentProvider, PaymentUpdate } from './provider.js';
import { paymentSettings } from './settings.js';

/** The money moves elsewhere, by transfer or on delivery, and an admin records it. */
const manualProvider: PaymentProvider = {
  start: async () => ({ state: 'PENDING' }),
  refund: async () => undefined,
  partialRefunds: true,
};

const TEST_UPDATES = new Map<string | undefined, PaymentUpdate>([
  ['approve', { state: 'SETTLED', message: 'Test payment approved. No money has moved.' }],
  ['decline', { state: 'FAILED', message: 'Test payment declined. No money has moved.' }],
]);

const UNDECIDED: PaymentUpdate = {
  state: 'PENDING',
  message: 'Test payment left pending: its token was neither "approve" nor "decline". No money has moved.',
};

/** Does as the shopper's token says, and so exists under `--demo` alone. */
const testProvider: PaymentProvider = {
  start: async ({ token }) => TEST_UPDATES.get(token) ?? UNDECIDED,
  refund: async () => undefined,
  partialRefunds: true,
};

/** By name. The first is the default. */
export type Providers = ReadonlyMap<string, PaymentProvider>;

function isProvider(value: unknown): value is PaymentProvider {
  return ['start', 'refund'].every((method) => typeof Reflect.get(Object(value), method) === 'function');
}

export async function loadProviders(
  { config, log }: Store,
  { demo }: { readonly demo?: boolean },
): Promise<Providers> {
  const providers = new Map<string, PaymentProvider>();
  for (const [name, { module, options }] of Object.entries(config.get(paymentSettings).providers)) {
    const provider = await loadModule(
      config,
      ['payments', 'providers', name, 'module'],
      module,
      async (exports) => {
        const made = await instantiate(exports, options);
        if (isProvider(made)) return made;
        throw new Error(
          'its default export is neither a provider, with start and refund, nor a function that gives one.',
        );
      },
    );
    providers.set(name, provider);
  }
  const { stripe, timeout } = config.get(paymentSettings);
  if (stripe) {
    // The SDK is large, so only a shop that uses it loads it.
    const { stripeProvider } = await import('./stripe/stripe-provider.js');
    providers.set('stripe', stripeProvider(stripe, timeout, log));
  }
  // Beside a real processor, the test provider would be a way to be marked as paid for nothing.
  if (demo && providers.size === 0) providers.set('test', testProvider);
  return providers.set('manual', manualProvider);
}
