import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { Caller } from '../shared/auth/caller.js';
import type { Scope } from '../shared/channels/scope.js';
import { StoregraphError } from '../shared/errors.js';
import { merged } from '../shared/merged.js';
import type { Platform } from '../shared/platform.js';
import type { AnswerAsSubgraph } from './as-subgraph/as-subgraph.js';
import { cacheKey } from './cache/cache-key.js';
import { HttpCache, isNotModified } from './cache/http-cache.js';
import { compressedBody, ResponseCache } from './cache/response-cache.js';
import { cacheSettings } from './cache/settings.js';
import { sharingOf } from './cache/sharing.js';
import { createAdmission } from './documents/admission.js';
import type { Documents } from './documents/documents.js';
import type { FederatedGraph, GraphAnswer } from './graph/federated-graph.js';
import type { ChunkedBody } from './http/chunked-body.js';
import { compress, type Encoding, encodingFor } from './http/compression.js';
import { endOfTurn } from './http/end-of-turn.js';
import { sendExplorer, wantsExplorer } from './http/explorer/explorer.js';
import { deferJsonParsing, parseBody } from './http/graph-body.js';
import { limitSettings } from './http/limit-settings.js';
import { addVary, NOT_STORED } from './http/response-headers.js';
import type { AnswerJoined } from './joined/joined-execution.js';
import type { Metrics } from './observability/metrics.js';
import { type Observation, ObservationCounter } from './upstreams/observations.js';
import type { Upstream } from './upstreams/upstream.js';

export interface PublicGraph {
  readonly graph: FederatedGraph<Caller>;
  readonly answerJoined: AnswerJoined;
  readonly answerAsSubgraph: AnswerAsSubgraph;
  readonly upstreams: readonly Upstream[];
  readonly documents: Documents;
  readonly metrics: Metrics;
  scopeOf(request: FastifyRequest): Scope;
}

const SUBGRAPH_PATH = '/subgraph';
const CACHE_HEADER = 'storegraph-cache';

/** Picks the encoding in which a body is sent, and says so in the headers. */
function chooseEncoding(
  { headers }: FastifyRequest,
  reply: FastifyReply,
  body: ChunkedBody,
): Encoding | undefined {
  const encoding = encodingFor(body.length, headers['accept-encoding']);
  if (encoding) addVary(reply.header('content-encoding', encoding), 'accept-encoding');
  return encoding;
}

/** Apollo would refuse these too, but in words that suggest a setting to change or a query that is missing. */
function refuseUnsupportedTransport({ body, headers }: FastifyRequest): void {
  if (Array.isArray(body)) {
    throw new StoregraphError('BAD_REQUEST', 'Batching is not offered. Send one operation in each request.');
  }
  if (headers.upgrade?.toLowerCase() === 'websocket') {
    throw new StoregraphError(
      'BAD_REQUEST',
      'Subscriptions and WebSockets are not offered. Use GET or POST.',
    );
  }
}

function observationsOf({ calls }: GraphAnswer, upstreams: readonly Upstream[]): Observation[] {
  return calls.flatMap(({ subgraph, result }) => {
    const upstream = upstreams.find(({ name, builtIn }) => builtIn && name === subgraph);
    const observations = result.subgraphMeta?.observations ?? [];
    return upstream ? observations.map((it): Observation => [upstream, JSON.stringify(it)]) : [];
  });
}

/** Serves /graphql and /subgraph. A request passes the token check, the cache and the limits, and is then run whole or by Apollo. */
export function servePublicGraph(
  app: FastifyInstance,
  parts: PublicGraph,
  { callers, config, log, onClose }: Platform,
): void {
  const { graph, answerJoined, answerAsSubgraph, upstreams, documents, metrics, scopeOf } = parts;
  const caching = config.get(cacheSettings);
  const cache = caching ? new ResponseCache(upstreams, caching) : undefined;
  const httpCache = new HttpCache(config);
  const admit = createAdmission();
  const served = new ObservationCounter(log);
  onClose(() => served.flush());

  function run(request: FastifyRequest, caller: Caller): Promise<GraphAnswer> {
    parseBody(request);
    refuseUnsupportedTransport(request);
    const text = documents.textOf(request);
    const limits = config.get(limitSettings);
    if (text === undefined) return graph.answer(request, caller, limits);

    const federation =
      request.routeOptions.url === SUBGRAPH_PATH && answerAsSubgraph(request, text, caller, limits);
    if (federation) return federation;
    admit(text, graph.apiSchema, limits);
    return answerJoined(request, text, caller, limits) ?? graph.answer(request, caller, limits);
  }

  async function answer(request: FastifyRequest, reply: FastifyReply): Promise<unknown> {
    if (wantsExplorer(request) && request.routeOptions.url !== SUBGRAPH_PATH)
      return sendExplorer(request, reply);
    const caller = await callers.identify(request.headers, scopeOf(request), reply);
    const schema = graph.apiSchema;

    const key = cache ? cacheKey(request, caller) : '';
    const cached = await cache?.find(key, schema);
    if (cache) metrics.countCacheLookup(cached !== undefined);
    if (cached) {
      // A hit is so little work that batching saves about a quarter of it.
      await endOfTurn();
      served.count(cached.observations);
      reply.header(CACHE_HEADER, 'hit');
      httpCache.describe(request, reply, caller, cached);
      if (isNotModified(request, reply)) return reply.code(304).send();
      const encoding = chooseEncoding(request, reply.headers(cached.headers), cached.body);
      return encoding
        ? (cached.compressed[encoding] ?? compressedBody(cached, encoding))
        : cached.body.join();
    }

    const fresh = await run(request, caller);
    reply.header(CACHE_HEADER, 'miss');

    const observations = observationsOf(fresh, upstreams);
    served.count(observations);
    const sharing = sharingOf(fresh);
    if (sharing) {
      cache?.keep(key, schema, fresh, sharing, observations);
      httpCache.describe(request, reply, caller, merged(fresh, sharing));
      if (isNotModified(request, reply)) return reply.code(304).send();
    }
    reply.code(fresh.status).headers(sharing ? fresh.headers : { ...fresh.headers, ...NOT_STORED });
    for (const { result } of fresh.calls) if (result.cookies) reply.header('set-cookie', result.cookies);
    const encoding = chooseEncoding(request, reply, fresh.body);
    return encoding ? compress(fresh.body.toBuffer(), encoding) : fresh.body.send(reply);
  }

  const route = { bodyLimit: config.get(limitSettings).bodyBytes, compress: false as const, handler: answer };
  app.register(async (scoped) => {
    deferJsonParsing(scoped);
    scoped.route({ method: ['GET', 'POST'], url: '/graphql', ...route });
    scoped.route({ method: ['GET', 'POST'], url: SUBGRAPH_PATH, ...route });
    scoped.route({ method: 'POST', url: '/', ...route });
  });
}
