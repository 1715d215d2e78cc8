import { instantiate, loadModule } from '../../../shared/plugins/load-module.js';
import type { Store } from '../../../shared/store.js';
import { manualProvider, testProvider } from './built-in-providers.js';
import type { PaymentProvider } from './provider.js';
import { paymentSettings } from './settings.js';

/** By name. The first is the default. */
export type Providers = ReadonlyMap<string, PaymentProvider>;

function isProvider(value: unknown): value is PaymentProvider {
  return ['start', 'refund'].every((method) => typeof Reflect.get(Object(value), method) === 'function');
}

export async function loadProviders(
  { config }: Store,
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
  // Beside a real processor, the test provider would be a way to be marked as paid for nothing.
  if (demo && providers.size === 0) providers.set('test', testProvider);
  return providers.set('manual', manualProvider);
}
