import { z } from 'zod';
import { audit } from '../../../shared/auth/audit-log.js';
import type { AdminCaller } from '../../../shared/auth/caller.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import { parseInput } from '../../../shared/http/input.js';
import type { Store } from '../../../shared/store.js';
import { textLine } from '../form-fields.js';
import type { Resolvers } from '../generated/admin.js';
import { erasePerson } from './erase.js';
import { exportPersonalData, findPersonalRecords } from './personal-data.js';

const idOrEmail = textLine.pipe(z.string('Expected an id or an email address'));

export function privacyAdmin(store: Store): GraphModule {
  const { database } = store;
  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      async exportCustomer(_, { customer }, { admin }) {
        const records = await findPersonalRecords(
          database.read,
          parseInput(idOrEmail, customer, 'The customer'),
        );
        const subject = records.account?.id;
        await database.write((db) => audit(db, { actor: admin.name, action: 'customer.exported', subject }));
        return JSON.stringify(await exportPersonalData(database.read, records), null, 2);
      },
    },
    Mutation: {
      eraseCustomer: (_, { customer }, { admin }) =>
        erasePerson(store, parseInput(idOrEmail, customer, 'The customer'), admin.name),
    },
  };
  return { typeDefs: readSdl('./privacy.admin.graphql', import.meta.url), resolvers };
}
