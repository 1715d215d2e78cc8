import type { Manifest } from '../../../shared/store.js';
import { paymentClaimMigrations } from './commercetools/payment-claims.js';
import { connectorSettings } from './settings.js';

export const connectorsManifest: Manifest = {
  settings: [connectorSettings],
  migrations: paymentClaimMigrations,
};
