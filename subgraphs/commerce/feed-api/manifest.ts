import type { Manifest } from '../../../shared/store.js';
import { jobMigrations } from './job-tables.js';

export const FEED_API = '/dataconnect/api/v1';

export const feedApiManifest: Manifest = {
  migrations: jobMigrations,
  claims: ({ pathname }) => pathname.startsWith(`${FEED_API}/`),
};
