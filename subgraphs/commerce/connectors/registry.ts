import { LOCAL_CONNECTOR, notSupported } from '../../../shared/channels/connector-names.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { Platform } from '../../../shared/platform.js';
import type { PaymentBackend } from '../../../shared/plugins/payment-backend.js';
import type { Connector, ConnectorPayments, Connectors } from '../connector.js';
import { localPayments } from '../payments/local-payments.js';
import type { Providers } from '../payments/providers.js';
import { commercetoolsConnector } from './commercetools/commercetools.js';
import { moduleConnector } from './modules.js';
import { connectorSettings } from './settings.js';

type Named = readonly [name: string, connector: Connector];

export function connectorNames(config: Configuration): string[] {
  return [LOCAL_CONNECTOR, ...Object.keys(config.get(connectorSettings))];
}

function openAll(platform: Platform): Promise<Named[]> {
  const opening = Object.entries(platform.config.get(connectorSettings)).map(
    async ([name, settings]): Promise<Named> => [
      name,
      settings.type === 'module'
        ? await moduleConnector(name, settings, platform)
        : commercetoolsConnector(name, settings, platform),
    ],
  );
  return Promise.all(opening);
}

const opened = new WeakMap<Platform, Promise<Named[]>>();

/** Memoized, so that commerce and extensions in one process share the same connectors. */
function configuredConnectors(platform: Platform): Promise<Named[]> {
  const connectors = opened.get(platform) ?? openAll(platform);
  opened.set(platform, connectors);
  return connectors;
}

export async function registerConnectors(platform: Platform, local: Connector): Promise<Connectors> {
  const byName = new Map([[LOCAL_CONNECTOR, local], ...(await configuredConnectors(platform))]);
  return {
    has: (name) => byName.has(name),
    get(name) {
      const connector = byName.get(name);
      if (!connector) throw new Error(`The connector ${name} is named but not registered.`);
      return connector;
    },
  };
}

function withDefaults(name: string, payments: ConnectorPayments): PaymentBackend {
  const unsupported = (what: string) => () => Promise.reject(notSupported(name, what));
  return {
    create: payments.create.bind(payments),
    list: payments.list.bind(payments),
    providers: payments.providers?.bind(payments),
    advance: payments.advance?.bind(payments) ?? unsupported("changing a payment's state"),
    findOrder: payments.findOrder?.bind(payments) ?? unsupported('payments for an order'),
  };
}

/** The payment side of each connector. It needs no catalog, so a process that runs extensions alone stays small. */
export async function paymentBackends(
  platform: Platform,
  providers: Providers,
): Promise<ReadonlyMap<string, PaymentBackend>> {
  const backends = new Map([[LOCAL_CONNECTOR, localPayments(platform, providers)]]);
  for (const [name, { payments }] of await configuredConnectors(platform)) {
    if (payments) backends.set(name, withDefaults(name, payments));
  }
  return backends;
}
