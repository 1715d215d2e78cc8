import type { Manifest } from '../../../shared/store.js';
import { mailSettings } from '../mail/settings.js';
import { accountMigrations } from './account-tables.js';
import { accountSettings } from './settings.js';

export const accountsManifest: Manifest = {
  settings: [accountSettings, mailSettings],
  migrations: accountMigrations,
  claims: ({ pathname }) => /^\/sign(in|out)\/?$/.test(pathname),
};
