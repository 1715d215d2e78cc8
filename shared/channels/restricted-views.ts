import { z } from 'zod';
import type { Configuration } from '../config/configuration.js';
import { defineSection } from '../config/section.js';
import { quote, StoregraphError } from '../errors.js';
import type { CatalogRecord } from '../feeds/record.js';
import { groupName } from './customer-groups.js';
import type { Scope } from './scope.js';

const restriction = z.strictObject({
  groups: z.array(groupName).describe('The customer groups that may see the view.'),
  channels: z
    .array(z.string())
    .optional()
    .describe("Where it is those customers' own view, in place of the channel's. Left out: everywhere."),
});

/** By view id, for product and article catalogs alike. */
export const restrictedViewSettings = defineSection(
  'restrictedViews',
  z.record(z.string(), restriction).default({}),
);

/** Such a product or article has no public side: a request without a view must not see its base record. */
export function existsOnlyInRestrictedViews(config: Configuration, { views }: CatalogRecord): boolean {
  if (!views) return false;
  const [names, restrictions] = [Object.keys(views), config.get(restrictedViewSettings)];
  return names.length > 0 && names.every((name) => Object.hasOwn(restrictions, name));
}

function maySeeView(config: Configuration, { customerGroup }: Scope, view: string): boolean {
  const restrictions = config.get(restrictedViewSettings);
  if (!Object.hasOwn(restrictions, view)) return true;
  return customerGroup !== undefined && Boolean(restrictions[view]?.groups.includes(customerGroup));
}

/** Call it wherever a request can name a view of its own choosing. */
export function requireView(config: Configuration, scope: Scope, view: string | undefined): void {
  if (view === undefined || maySeeView(config, scope, view)) return;
  throw new StoregraphError('FORBIDDEN', `The view ${quote(view)} is only for certain customers.`);
}

function viewOfGroup(config: Configuration, channel: string, group: string): string | undefined {
  return Object.entries(config.get(restrictedViewSettings)).find(
    ([, { groups, channels }]) => groups.includes(group) && (channels?.includes(channel) ?? true),
  )?.[0];
}

/**
 * A channel's scope as it is for a member of `customerGroup`, or of none. Its view is always one that they
 * may see: their group's, else the channel's, and the base records where that one is closed to them.
 */
export function scopeForGroup(config: Configuration, scope: Scope, customerGroup: string | undefined): Scope {
  const theirs = customerGroup === scope.customerGroup ? scope : { ...scope, customerGroup };
  if (theirs.view !== undefined && !maySeeView(config, theirs, theirs.view)) {
    return scopeForGroup(config, { ...theirs, view: undefined }, customerGroup);
  }
  const view = customerGroup === undefined ? undefined : viewOfGroup(config, scope.channel, customerGroup);
  return view === undefined ? theirs : { ...theirs, view };
}
