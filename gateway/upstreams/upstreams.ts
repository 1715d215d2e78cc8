import type { RequestListener } from 'node:http';
import type { DataVersion } from '../../shared/database/data-version.js';
import { StoregraphError } from '../../shared/errors.js';
import type { Platform } from '../../shared/platform.js';
import type { Service } from '../../shared/service.js';
import { remoteUpstream } from './remote.js';
import { subgraphSettings } from './settings.js';
import type { Upstream } from './upstream.js';

interface LocalService extends Pick<Service, 'graph' | 'joinable' | 'admin' | 'observed'> {
  /** The very handler that serves the service when it stands alone. */
  readonly handle: RequestListener;
}

function localUpstream(
  name: string,
  service: LocalService,
  claims: (url: URL) => boolean,
  dataVersion: DataVersion,
): Upstream {
  return {
    name,
    inProcess: true,
    builtIn: true,
    graph: service.graph,
    holds: (validator) => dataVersion.holds(validator),
    observed: async (tallies) => service.observed?.(tallies),
    admin: async () => service.admin,
    claims: async (url) => claims(url),
    forward(request, reply) {
      reply.hijack();
      for (const [header, value] of Object.entries(reply.getHeaders())) {
        if (value !== undefined) reply.raw.setHeader(header, value);
      }
      service.handle(request.raw, reply.raw);
    },
  };
}

/** One of Storegraph's own services. */
export interface BuiltIn {
  readonly name: string;
  claims(url: URL): boolean;
  /** Absent when it runs elsewhere, at the URL that `subgraphs` gives for its name. */
  readonly local?: LocalService;
}

/** The built-in services, then the shop's own. */
export function listUpstreams(builtIns: readonly BuiltIn[], platform: Platform): Upstream[] {
  const { config, dataVersion } = platform;
  const remotes = new Map(Object.entries(config.get(subgraphSettings)));

  const own = builtIns.flatMap(({ name, claims, local }) => {
    const remote = remotes.get(name);
    remotes.delete(name);
    if (local) return localUpstream(name, local, claims, dataVersion);
    if (remote === false) return [];
    if (remote) return remoteUpstream(name, remote, platform, claims);
    throw new StoregraphError(
      'CONFIGURATION_INVALID',
      `A gateway that runs alone must be told where ${name} is: set subgraphs.${name}.url in ${config.folder}.`,
    );
  });
  return [
    ...own,
    ...[...remotes].flatMap(([name, remote]) => (remote ? remoteUpstream(name, remote, platform) : [])),
  ];
}
