import { pollingSettings } from '../shared/graph/remote-settings.js';
import type { Manifest } from '../shared/service.js';
import { cacheSettings, httpCacheSettings } from './cache/settings.js';
import { campaignSelectorSetting, trustProxySetting, unmatchedHostSetting } from './channels/settings.js';
import { trustedDocumentSettings } from './documents/trusted-documents.js';
import { corsSettings } from './edge/cors.js';
import { limitSettings } from './edge/limit-settings.js';
import { subgraphSettings } from './upstreams/settings.js';

export const gatewayManifest: Manifest = {
  settings: [
    subgraphSettings,
    pollingSettings,
    limitSettings,
    corsSettings,
    cacheSettings,
    httpCacheSettings,
    trustedDocumentSettings,
    trustProxySetting,
    unmatchedHostSetting,
    campaignSelectorSetting,
  ],
};
