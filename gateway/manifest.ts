import { pollingSettings } from '../shared/graphql/remote-settings.js';
import type { Manifest } from '../shared/store.js';
import { cacheSettings, httpCacheSettings, itemCacheSettings } from './cache/settings.js';
import { campaignSelectorSetting, trustProxySetting, unmatchedHostSetting } from './channels/settings.js';
import { trustedDocumentSettings } from './documents/trusted-documents.js';
import { corsSettings } from './http/cors.js';
import { limitSettings } from './http/limit-settings.js';
import { alwaysFederateSetting, subgraphSettings } from './upstreams/settings.js';

export const gatewayManifest: Manifest = {
  settings: [
    subgraphSettings,
    pollingSettings,
    limitSettings,
    corsSettings,
    cacheSettings,
    httpCacheSettings,
    itemCacheSettings,
    alwaysFederateSetting,
    trustedDocumentSettings,
    trustProxySetting,
    unmatchedHostSetting,
    campaignSelectorSetting,
  ],
};
