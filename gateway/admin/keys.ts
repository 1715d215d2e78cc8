import { z } from 'zod';
import type { AdminKeys, IssuedKey } from '../../shared/auth/admin-keys.js';
import type { AdminCaller } from '../../shared/auth/caller.js';
import { type GraphModule, readSdl } from '../../shared/graphql/module.js';
import { parseInput } from '../../shared/http/input.js';
import type { AdminKey, Resolvers } from '../generated/admin.js';

const keyName = z.string().trim().min(1).max(100);

const present = (key: IssuedKey): AdminKey => ({ ...key, createdAt: new Date(key.createdAt).toISOString() });

export function keysModule(keys: AdminKeys): GraphModule {
  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      me: (_, __, { admin }) => admin,
      adminKeys: async () => (await keys.list()).map(present),
    },
    Mutation: {
      async issueAdminKey(_, { name, role }, { admin }) {
        const { key, secret } = await keys.issue(
          { name: parseInput(keyName, name, 'The name'), role },
          admin.name,
        );
        return { key: present(key), secret };
      },
      revokeAdminKey: (_, { id }, { admin }) => keys.revoke(id, admin.name),
    },
  };
  return { typeDefs: readSdl('./keys.admin.graphql', import.meta.url), resolvers };
}
