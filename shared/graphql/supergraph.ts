import { composeServices } from '@apollo/composition';
import { type ServiceDefinition, Supergraph } from '@apollo/federation-internals';
import { assertValidSchema } from 'graphql';
import { messageOf } from '../errors.js';

/**
 * Composition also accepts what only Apollo Router can serve, such as `@context` and `@connect`. These are the
 * steps by which Apollo Gateway and Apollo Server load a supergraph.
 */
function requireServable(supergraphSdl: string): void {
  try {
    assertValidSchema(Supergraph.build(supergraphSdl).apiSchema().toGraphQLJSSchema());
  } catch (cause) {
    // The message goes on to quote the supergraph, which the subgraph's author has never seen.
    const unsupported = messageOf(cause).match(/https:\S+(?= is for: \w+ but is unsupported)/g);
    const reason = unsupported ? `it needs ${unsupported.join(' and ')}.` : messageOf(cause);
    throw new Error(`Apollo Gateway cannot serve it: ${reason}`, { cause });
  }
}

/** Returns the SDL of a supergraph that the gateway can serve, or throws the reason why there is none. */
export function composeSupergraph(subgraphs: ServiceDefinition[]): string {
  const { errors, supergraphSdl } = composeServices(subgraphs);
  if (errors) throw new Error(errors.map(({ message }) => message).join(' '));
  requireServable(supergraphSdl);
  return supergraphSdl;
}
