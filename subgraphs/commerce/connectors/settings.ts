import { z } from 'zod';
import { LOCAL_CONNECTOR } from '../../../shared/channels/connector-names.js';
import { defineSection } from '../../../shared/config/section.js';
import { commercetoolsSettings } from './commercetools/settings.js';

const moduleSettings = z.strictObject({
  type: z.literal('module'),
  module: z.string().min(1),
  options: z.record(z.string(), z.unknown()).default({}),
});

export type ModuleSettings = z.infer<typeof moduleSettings>;

const connector = z.discriminatedUnion('type', [commercetoolsSettings, moduleSettings], {
  error: 'Expected a module, or type: commercetools',
});

/** `type` is optional when there is a `module`, or when the connector's name is its type. */
function withTypes(connectors: Record<string, Record<string, unknown>>): Record<string, unknown> {
  const typed = Object.entries(connectors).map(([name, given]) => [
    name,
    { type: 'module' in given ? 'module' : name, ...given },
  ]);
  return Object.fromEntries(typed);
}

export const connectorSettings = defineSection(
  'connectors',
  z
    .record(z.string(), z.looseObject({}))
    .refine((all) => !Object.hasOwn(all, LOCAL_CONNECTOR), {
      path: [LOCAL_CONNECTOR],
      error: 'This is the name of the built-in connector',
    })
    .transform(withTypes)
    .pipe(z.record(z.string(), connector))
    .default({}),
);
