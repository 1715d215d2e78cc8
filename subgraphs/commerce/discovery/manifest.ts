import { searchKindOf } from '../../../shared/search/discovery/request.js';
import type { Manifest } from '../../../shared/store.js';

export const SUGGEST_PATH = '/api/v2/suggest';

export const discoveryManifest: Manifest = {
  claims: (url) => searchKindOf(url) === 'products' || url.pathname.replace(/\/+$/, '') === SUGGEST_PATH,
};
