import { readSdl } from '../../../shared/graphql/module.js';
import { majorUnits } from '../../../shared/money.js';
import type { Extension, ExtensionContext } from '../../../shared/plugins/extension.js';
import type { Payment } from '../../../shared/plugins/payment-backend.js';
import type { CustomPayment, Resolvers } from '../generated/graph.js';
import { paymentDraft } from './payment-draft.js';

function present({ amount, createdAt, ...rest }: Payment): CustomPayment {
  return {
    ...rest,
    amount: majorUnits(amount),
    currency: amount.currency,
    createdAt: createdAt?.toISOString(),
  };
}

const resolvers: Resolvers<ExtensionContext> = {
  Query: {
    async payments(_, __, { connector, requireAccess }) {
      return (await connector.payments.list(await requireAccess())).map(present);
    },
  },
  Mutation: {
    async makePayment(_, { paymentInput }, context) {
      const { payments } = context.connector;
      const access = await context.requireAccess();
      const input = paymentInput ?? {};
      const order =
        typeof input.orderId === 'string' ? await payments.findOrder(input.orderId, access) : undefined;
      return present(await payments.create(paymentDraft(input, order, context), access));
    },
  },
};

/** A plain schema that uses nothing but what every extension is given. */
export const paymentsExtension: Extension = {
  typeDefs: readSdl('./payments.graphql', import.meta.url),
  resolvers,
};
