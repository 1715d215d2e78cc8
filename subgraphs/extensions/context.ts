import type { Caller } from '../../shared/auth/caller.js';
import { notSupported } from '../../shared/channels/connector-names.js';
import type { Platform } from '../../shared/platform.js';
import type { ExtensionContext, ExtensionDatabase } from '../../shared/plugins/extension.js';
import type { PaymentBackend } from '../../shared/plugins/payment-backend.js';

export function extensionDatabase({ database: { read, writeAlone } }: Platform): ExtensionDatabase {
  return { read, write: writeAlone };
}

/** Makes the context that every extension gets, the built-in one included. */
export function extensionContexts(
  platform: Platform,
  paymentBackends: ReadonlyMap<string, PaymentBackend>,
): (caller: Caller) => ExtensionContext {
  const database = extensionDatabase(platform);
  return ({ headers, access, requireAccess, scope, signal, connector }) => ({
    headers,
    authorization: headers.authorization,
    access,
    requireAccess,
    scope,
    signal,
    database,
    resources: platform.resources,
    connector: {
      name: connector,
      get payments() {
        const backend = paymentBackends.get(connector);
        if (!backend) throw notSupported(connector, 'payments');
        return backend;
      },
    },
  });
}
