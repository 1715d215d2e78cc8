import type { Platform } from '../../../../shared/platform.js';
import type { Connector } from '../../connector.js';
import { addressOperations } from './addresses.js';
import { cartOperations } from './carts.js';
import { catalogQueries } from './catalog.js';
import { customerOperations } from './customers.js';
import { guestSessions, removeEndedSessions } from './guest-sessions.js';
import { removeOldKeys } from './idempotency-keys.js';
import { commercetoolsPayments } from './payments.js';
import { Project } from './project.js';
import type { CommercetoolsSettings } from './settings.js';
import { anonymousToken, refresh, signIn } from './sign-in.js';

/** Opening it calls nothing, so a backend that is down does not stop the start. */
export function commercetoolsConnector(
  name: string,
  settings: CommercetoolsSettings,
  platform: Platform,
): Connector {
  const { database } = platform;
  const project = new Project(name, settings, platform);
  const sessions = guestSessions(platform, () => anonymousToken(project));
  const [customers, addresses, carts] = [
    customerOperations(project, sessions, platform),
    addressOperations(project),
    cartOperations(project, sessions),
  ];
  platform.schedule({
    name: 'remove old idempotency keys',
    everyMs: 3_600_000,
    run: () => database.write(removeOldKeys),
  });
  platform.schedule({
    name: 'remove ended guest sessions',
    everyMs: 3_600_000,
    run: () => database.write(removeEndedSessions),
  });
  return {
    signIn: (request) => signIn(project, sessions, request),
    refresh: (access) => refresh(project, sessions, access),
    Query: { ...catalogQueries(project), ...customers.Query, ...addresses.Query, ...carts.Query },
    Mutation: { ...customers.Mutation, ...addresses.Mutation, ...carts.Mutation },
    payments: commercetoolsPayments(project, sessions, database),
  };
}
