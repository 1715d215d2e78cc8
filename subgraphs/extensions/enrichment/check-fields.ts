import { type DocumentNode, isTypeDefinitionNode, Kind } from 'graphql';
import type { Configuration } from '../../../shared/config/configuration.js';
import { quote } from '../../../shared/errors.js';
import { resourceSpaceSettings } from '../../../shared/resources/settings.js';
import { objectTypesOf } from './item-sdl.js';
import { itemFieldSettings } from './settings.js';

const ROOTS = ['Query', 'Mutation', 'Subscription'];

/** A name that is taken would keep the whole subgraph out of the graph, payments with it, so it stops the start. */
export function checkItemFields(config: Configuration, { definitions }: DocumentNode): void {
  const itemFields = config.get(itemFieldSettings);
  const takenFields = definitions
    .filter((node) => node.kind === Kind.OBJECT_TYPE_DEFINITION || node.kind === Kind.OBJECT_TYPE_EXTENSION)
    .flatMap(({ name, fields = [] }) => (name.value === 'Item' ? fields.map((it) => it.name.value) : []));
  for (const [name, { space }] of Object.entries(itemFields)) {
    if (takenFields.includes(name))
      throw config.errorAt(['itemFields', name], 'Item already has this field.');
    if (Object.hasOwn(config.get(resourceSpaceSettings), space)) continue;
    throw config.errorAt(['itemFields', name, 'space'], `There is no ${quote(space)} under resourceSpaces.`);
  }

  const takenTypes = new Set([
    ...ROOTS,
    ...definitions.filter(isTypeDefinitionNode).map(({ name }) => name.value),
  ]);
  for (const { name, setting } of objectTypesOf(itemFields)) {
    if (takenTypes.has(name)) throw config.errorAt([...setting, 'type'], `The type name ${name} is taken.`);
    takenTypes.add(name);
  }
}
