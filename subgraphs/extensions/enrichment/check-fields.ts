import { type DocumentNode, isTypeDefinitionNode, Kind } from 'graphql';
import type { Configuration } from '../../../shared/config/configuration.js';
import { quote } from '../../../shared/errors.js';
import { type EnrichedType, enrichedTypes } from '../../../shared/resources/enrichment-settings.js';
import { resourceSpaceSettings } from '../../../shared/resources/settings.js';
import { objectTypesOf } from './item-sdl.js';

const ROOTS = ['Query', 'Mutation', 'Subscription'];

function checkFields(config: Configuration, type: EnrichedType, { definitions }: DocumentNode): void {
  const takenFields = definitions
    .filter((node) => node.kind === Kind.OBJECT_TYPE_DEFINITION || node.kind === Kind.OBJECT_TYPE_EXTENSION)
    .flatMap(({ name, fields = [] }) => (name.value === type.name ? fields.map((it) => it.name.value) : []));
  for (const [name, { space }] of Object.entries(type.fields)) {
    if (takenFields.includes(name))
      throw config.errorAt([type.section, name], `${type.name} already has this field.`);
    if (Object.hasOwn(config.get(resourceSpaceSettings), space)) continue;
    throw config.errorAt([type.section, name, 'space'], `There is no ${quote(space)} under resourceSpaces.`);
  }
}

/** A name that is taken would keep the whole subgraph out of the graph, payments with it, so it stops the start. */
export function checkItemFields(config: Configuration, builtInSdl: DocumentNode): void {
  const enriched = enrichedTypes(config);
  for (const type of enriched) checkFields(config, type, builtInSdl);

  const takenTypes = new Set([
    ...ROOTS,
    ...builtInSdl.definitions.filter(isTypeDefinitionNode).map(({ name }) => name.value),
  ]);
  for (const { name, setting } of objectTypesOf(enriched)) {
    if (takenTypes.has(name)) throw config.errorAt([...setting, 'type'], `The type name ${name} is taken.`);
    takenTypes.add(name);
  }
}
