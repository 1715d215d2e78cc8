// The package's whole public API. Whatever is added here is kept for good.
export type { CampaignSelector } from '../gateway/channels/selector.js';
export type { AccessData } from '../shared/auth/access-data.js';
export type { Caller } from '../shared/auth/caller.js';
export type { Grant } from '../shared/auth/tokens.js';
export type { Scope } from '../shared/channels/scope.js';
export type { Money } from '../shared/money.js';
export type { Extension, ExtensionContext, ExtensionDatabase } from '../shared/plugins/extension.js';
export type {
  OrderSummary,
  OrderSummaryLine,
  Payment,
  PaymentBackend,
  PaymentDraft,
  PaymentOptions,
} from '../shared/plugins/payment-backend.js';
export type { ResourceBroker } from '../shared/resources/broker.js';
export type { Resource } from '../shared/resources/resource.js';
export { ResourceError } from '../shared/resources/resource-error.js';
export type { WorkflowAction, WorkflowContext } from '../subgraphs/articles/workflows/action.js';
export type {
  Connector,
  ConnectorContext,
  SignInRequest,
} from '../subgraphs/commerce/connector.js';
export type {
  DisputeUpdate,
  PaymentCallback,
  PaymentProvider,
  PaymentRequest,
  PaymentStart,
  PaymentUpdate,
  RefundRequest,
  RefundUpdate,
} from '../subgraphs/commerce/payments/provider.js';
export type { StoregraphOptions } from './options.js';
export { createStoregraph, type Storegraph } from './storegraph.js';
