import { RETURN_URL_HEADER } from '../../../shared/auth/caller.js';
import { httpUrl } from '../../../shared/config/section.js';
import { StoregraphError } from '../../../shared/errors.js';
import { readSdl } from '../../../shared/graphql/module.js';
import { exactMoney, majorUnits } from '../../../shared/money.js';
import type { Extension, ExtensionContext } from '../../../shared/plugins/extension.js';
import type { OrderSummary, Payment, PaymentDraft } from '../../../shared/plugins/payment-backend.js';
import type { CustomPayment, PaymentInput, Resolvers } from '../generated/graph.js';

const MAX_KEY_LENGTH = 255;
const MAX_URL_LENGTH = 2000;

const refuse = (message: string) => new StoregraphError('BAD_USER_INPUT', message);

function idempotencyKeyOf(field: string | undefined, header: string | undefined): string | undefined {
  if (field && header && field !== header) {
    throw refuse('paymentInput.idempotencyKey and the Idempotency-Key header differ. Send one of them.');
  }
  const key = field || header || undefined;
  if (key && key.length > MAX_KEY_LENGTH)
    throw refuse(`An idempotency key has at most ${MAX_KEY_LENGTH} characters.`);
  if (key && /\p{Cc}/u.test(key)) throw refuse('An idempotency key holds no control characters.');
  return key;
}

function urlOf(input: PaymentInput, field: 'returnUrl' | 'cancelUrl'): string | undefined {
  if (!input[field]) return undefined;
  const { data } = httpUrl.max(MAX_URL_LENGTH).safeParse(input[field]);
  if (data) return data;
  throw refuse(
    `paymentInput.${field} must be an http:// or https:// URL of at most ${MAX_URL_LENGTH} characters.`,
  );
}

/** `order` is the caller's order that the input names, if there is one. */
function paymentDraft(
  input: PaymentInput,
  order: OrderSummary | undefined,
  { scope, headers }: ExtensionContext,
): PaymentDraft {
  const { moneyAmount, currency, idempotencyKey } = input;
  if (typeof moneyAmount !== 'number') throw refuse('The amount is missing: give paymentInput.moneyAmount.');
  if (typeof input.orderId === 'string' && !order)
    throw new StoregraphError('NOT_FOUND', 'There is no such order.');
  return {
    amount: exactMoney(moneyAmount, currency?.toUpperCase() ?? order?.total.currency ?? scope.currency),
    idempotencyKey: idempotencyKeyOf(idempotencyKey ?? undefined, headers['idempotency-key']),
    orderId: order?.id,
    provider: input.provider || undefined,
    token: input.token ?? undefined,
    flow: input.flow ?? undefined,
    returnUrl: urlOf(input, 'returnUrl'),
    cancelUrl: urlOf(input, 'cancelUrl'),
    siteUrl: scope.baseUrl ?? httpUrl.max(MAX_URL_LENGTH).safeParse(headers[RETURN_URL_HEADER]).data,
    locale: scope.locale,
  };
}

function present({ amount, createdAt, refunded, ...rest }: Payment): CustomPayment {
  return {
    ...rest,
    amount: majorUnits(amount),
    currency: amount.currency,
    refundedAmount: refunded && majorUnits(refunded),
    createdAt: createdAt?.toISOString(),
  };
}

const resolvers: Resolvers<ExtensionContext> = {
  Query: {
    async payments(_, __, { connector, requireAccess }) {
      return (await connector.payments.list(await requireAccess())).map(present);
    },
    paymentProviders: async (_, __, { connector }) => (await connector.payments.providers?.()) ?? [],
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
