import { sql } from 'kysely';
import { z } from 'zod';
import { audit } from '../../../shared/auth/audit-log.js';
import type { AdminCaller } from '../../../shared/auth/caller.js';
import { assignGroup, groupName } from '../../../shared/channels/customer-groups.js';
import { restrictedViewSettings } from '../../../shared/channels/restricted-views.js';
import type { Queries } from '../../../shared/database/tables.js';
import { quote, StoregraphError } from '../../../shared/errors.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import { parseInput } from '../../../shared/http/input.js';
import type { Store } from '../../../shared/store.js';
import { textLine } from '../form-fields.js';
import type { CustomerAccount, CustomerGroup, CustomerPage, Resolvers } from '../generated/admin.js';
import type { CustomerRow } from './account-tables.js';
import { customerOf, folded } from './customers.js';

const listing = z.object({
  text: textLine,
  group: textLine,
  offset: z.int().min(0),
  limit: z.int().min(1).max(200),
});
const lookUp = z
  .object({ id: textLine, email: textLine })
  .refine(({ id, email }) => !id !== !email, 'Expected either id or email');
const assignment = z.object({ customerId: textLine, group: groupName.nullish() });

const accounts = (db: Queries) =>
  db.selectFrom('customers').leftJoin('customer_groups', 'customer_id', 'customers.id');

function present(row: CustomerRow & { name: string | null }): CustomerAccount {
  const createdAt = new Date(row.created_at).toISOString();
  return { ...customerOf(row), emailProven: row.email_proven === 1, group: row.name, createdAt };
}

async function listAccounts(db: Queries, asked: z.infer<typeof listing>): Promise<CustomerPage> {
  let matching = asked.group ? accounts(db).where('name', '=', asked.group) : accounts(db);
  for (const word of folded(asked.text ?? '').match(/\S+/g) ?? []) {
    const pattern = `%${word.replace(/[!%_]/g, '!$&')}%`;
    matching = matching.where(sql<boolean>`email_key || ' ' || search_text like ${pattern} escape '!'`);
  }
  const { total } = await matching.select((it) => it.fn.countAll().as('total')).executeTakeFirstOrThrow();
  const rows = await matching
    .selectAll()
    .orderBy('email_key')
    .limit(asked.limit)
    .offset(asked.offset)
    .execute();
  return { total: Number(total), customers: rows.map(present) };
}

async function findAccount(
  db: Queries,
  by: 'id' | 'email_key',
  value: string,
): Promise<CustomerAccount | null> {
  const row = await accounts(db).selectAll().where(by, '=', value).executeTakeFirst();
  return row ? present(row) : null;
}

async function listGroups({ config, database }: Store): Promise<CustomerGroup[]> {
  const views = Object.entries(config.get(restrictedViewSettings));
  const counted = await database.read
    .selectFrom('customer_groups')
    .select((it) => ['name', it.fn.countAll().as('members')])
    .groupBy('name')
    .execute();
  const members = new Map(counted.map((group) => [group.name, Number(group.members)]));
  const names = new Set([...members.keys(), ...views.flatMap(([, { groups }]) => groups)]);
  return [...names].sort().map((name) => ({
    name,
    members: members.get(name) ?? 0,
    views: views.filter(([, { groups }]) => groups.includes(name)).map(([view]) => view),
  }));
}

export function customersAdmin(store: Store): GraphModule {
  const { database } = store;
  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      customers: (_, args) => listAccounts(database.read, parseInput(listing, args, 'The listing')),
      customer(_, args) {
        const { id, email } = parseInput(lookUp, args, 'The look-up');
        return findAccount(database.read, id ? 'id' : 'email_key', id ?? folded(email ?? ''));
      },
      customerGroups: () => listGroups(store),
    },
    Mutation: {
      setCustomerGroup(_, args, { admin }) {
        const { customerId, group = null } = parseInput(assignment, args, 'The assignment');
        return database.write(async (db) => {
          const account = await findAccount(db, 'id', customerId ?? '');
          if (!account)
            throw new StoregraphError('NOT_FOUND', `There is no customer ${quote(args.customerId)}.`);
          await assignGroup(db, account.id, group);
          if (group !== account.group)
            await audit(db, {
              actor: admin.name,
              action: 'customer.grouped',
              subject: account.id,
              detail: group ?? 'No group',
            });
          return { ...account, group };
        });
      },
    },
  };
  return { typeDefs: readSdl('./customers.admin.graphql', import.meta.url), resolvers };
}
