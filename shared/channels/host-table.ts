import type { ConfigEntry, EntrySource } from '../config/editable.js';
import { lineageOf, patternsMatching } from './host-names.js';
import { groupAndPattern, type Host, hostSettings, type LinkSettings, segmentsOf } from './hosts.js';

/** Where a channel is served, with the link settings that its host has or inherits. */
export interface Mount {
  readonly group: string;
  /** The host as it is configured, which may be a wildcard. */
  readonly pattern: string;
  readonly segments: readonly string[];
  readonly channel: string;
  readonly links: LinkSettings;
}

export interface Match {
  readonly mount: Mount;
  /** The rest of the path, below the mount. */
  readonly below: string;
}

interface Prefix {
  readonly mount: Mount;
  readonly depth: number;
  readonly test: RegExp;
}

function mountsOf(entries: readonly ConfigEntry<Host>[]): Mount[] {
  const hosts = entries.map(({ id, value }) => ({ ...groupAndPattern(id), ...value }));
  const own = new Map(hosts.map(({ group, pattern, links }) => [`${group}/${pattern}`, links]));
  return hosts.flatMap(({ group, pattern, mounts }) => {
    const lineage = lineageOf(pattern).map((ancestor) => own.get(`${group}/${ancestor}`));
    const links: LinkSettings = Object.assign({}, ...lineage.reverse());
    return mounts.map(({ path, channel }) => ({
      group,
      pattern,
      segments: segmentsOf(path),
      channel,
      links,
    }));
  });
}

/** A proxy may or may not strip the context path, so a mount answers both with and without it. */
function prefixesOf(mount: Mount): Prefix[] {
  const context = segmentsOf(mount.links.contextPath ?? '');
  const forms = context.length > 0 ? [mount.segments, [...context, ...mount.segments]] : [mount.segments];
  return forms.map((segments) => {
    const source = segments.map((segment) => `/+${segment.replaceAll('.', '\\.')}`).join('');
    return { mount, depth: segments.length, test: new RegExp(`^${source}(?=[/?#]|$)`) };
  });
}

/** Finds the mount for a host and a path. */
export class HostTable {
  readonly mounts: readonly Mount[];
  readonly #prefixes = new Map<string, Prefix[]>();

  constructor(entries: readonly ConfigEntry<Host>[]) {
    this.mounts = mountsOf(entries);
    for (const prefix of this.mounts.flatMap(prefixesOf).sort((a, b) => b.depth - a.depth)) {
      const { pattern } = prefix.mount;
      this.#prefixes.set(pattern, [...(this.#prefixes.get(pattern) ?? []), prefix]);
    }
  }

  /** The most specific host that has a mount over the path, and there the deepest mount. */
  match(host: string, path: string): Match | undefined {
    if (this.#prefixes.size === 0) return undefined;
    for (const pattern of patternsMatching(host)) {
      const prefix = this.#prefixes.get(pattern)?.find(({ test }) => test.test(path));
      if (prefix) return { mount: prefix.mount, below: path.replace(prefix.test, '') };
    }
    return undefined;
  }
}

const tables = new WeakMap<readonly ConfigEntry<Host>[], HostTable>();

/** The table of the hosts in force, built once for each change. */
export function hostTable(source: EntrySource): HostTable {
  const entries = source.entries(hostSettings);
  const table = tables.get(entries) ?? new HostTable(entries);
  tables.set(entries, table);
  return table;
}
