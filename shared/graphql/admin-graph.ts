import { buildSubgraphSchema } from '@apollo/subgraph';
import { getDirective } from '@graphql-tools/utils';
import { defaultFieldResolver, parse } from 'graphql';
import { z } from 'zod';
import type { AdminCaller } from '../auth/caller.js';
import { ROLES, requireRole } from '../auth/roles.js';
import type { Log } from '../log.js';
import type { Executor } from './executor.js';
import { localExecutor } from './local-executor.js';
import { asSubgraphModule, type GraphModule } from './module.js';
import { interpreted } from './runners.js';

const ALLOW = parse('directive @allow(roles: [String!]!) on FIELD_DEFINITION');
const allowedRoles = z.array(z.enum(ROLES)).default([]);

/**
 * Builds a service's part of the admin API. A root field is open to the role `admin` alone,
 * unless `@allow(roles: [...])` names others, so forgetting the directive exposes nothing.
 */
export function adminGraph(modules: readonly GraphModule[], log: Log): Executor<AdminCaller> {
  const schema = buildSubgraphSchema([{ typeDefs: ALLOW }, ...modules.map(asSubgraphModule)]);
  const roots = [schema.getQueryType(), schema.getMutationType()];
  for (const field of roots.flatMap((root) => Object.values(root?.getFields() ?? {}))) {
    const roles = allowedRoles.parse(getDirective(schema, field, 'allow')?.[0]?.roles);
    const { resolve = defaultFieldResolver } = field;
    field.resolve = (parent, args, caller: AdminCaller, info) => {
      requireRole(caller.admin, roles);
      return resolve(parent, args, caller, info);
    };
  }
  return localExecutor(schema, interpreted, (caller) => caller, log);
}
