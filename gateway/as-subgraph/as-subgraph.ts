import type { FastifyRequest } from 'fastify';
import type { Caller } from '../../shared/auth/caller.js';
import { StoregraphError } from '../../shared/errors.js';
import type { Platform } from '../../shared/platform.js';
import { createAdmission } from '../documents/admission.js';
import { FederatedGraph, type GraphAnswer, type GraphOptions } from '../graph/federated-graph.js';
import type { Limits } from '../http/limit-settings.js';
import { federationFields, withStandIns } from './federation-fields.js';
import { subgraphSdl } from './subgraph-sdl.js';

/** Gives undefined for a document without federation's own fields, which the public graph answers as any other. */
export type AnswerAsSubgraph = (
  request: FastifyRequest,
  text: string,
  caller: Caller,
  limits: Limits,
) => Promise<GraphAnswer> | undefined;

/**
 * Answers `_service` and `_entities`, for a shop's own gateway. They are not part of the public schema, so they run on
 * a second composition of the same subgraphs, which is made when it is first needed.
 */
export function asSubgraph(
  graph: FederatedGraph<Caller>,
  options: GraphOptions<Caller>,
  platform: Platform,
): AnswerAsSubgraph {
  const admit = createAdmission();
  const wantsBareKey = new WeakSet<Caller>();
  let starting: Promise<FederatedGraph<Caller>> | undefined;

  async function start(): Promise<FederatedGraph<Caller>> {
    const execute = federationFields(
      (caller) => subgraphSdl(graph.apiSchema, wantsBareKey.has(caller)),
      platform.log,
    );
    const own = { name: 'federation fields', connect: async () => execute, pauseMs: () => 3_600_000 };
    const started = await FederatedGraph.start({
      ...options,
      sources: [...options.sources, own],
      persistedQueries: undefined,
    });
    platform.onClose(() => started.close());
    return started;
  }

  async function answer(
    request: FastifyRequest,
    query: string,
    caller: Caller,
    limits: Limits,
  ): Promise<GraphAnswer> {
    if (request.method !== 'POST')
      throw new StoregraphError('BAD_REQUEST', 'Send _service and _entities by POST.');
    starting ??= start();
    const withFields = await starting;
    admit(query, withFields.apiSchema, limits);
    if (Reflect.get(Object(request.query), 'federation') === '1') wantsBareKey.add(caller);
    request.body = { ...Object(request.body), query, extensions: {} };
    return withFields.answer(request, caller, limits);
  }

  return (request, text, caller, limits) => {
    const query = withStandIns(text, limits.tokens);
    return query === undefined ? undefined : answer(request, query, caller, limits);
  };
}
