import { quote, StoregraphError } from '../errors.js';
import { send } from '../http/outbound.js';
import { BaseUrl, type Variables } from './address.js';
import { Backend } from './backend.js';
import { type Binary, binaryOf, binaryTransport, isSuccess } from './binary.js';
import { type Call, type ExchangeHint, lowerCaseNames, prepareCall } from './call.js';
import { fillLink } from './link.js';
import { readBody, readReceipt } from './read-body.js';
import type { Resource } from './resource.js';
import { ResourceError } from './resource-error.js';
import type { SpaceSettings } from './settings.js';
import { type ReadResult, SharedReads } from './shared-reads.js';

type ResourceResult = Resource | ResourceError;

const ACCEPT = 'application/json, application/xml;q=0.9, */*;q=0.5';

/** One REST backend, with its access token, its cache and its calls under way. */
export class ResourceSpace {
  readonly #peer: string;
  readonly #settings: SpaceSettings;
  readonly #headers: Call['headers'];
  readonly #base: BaseUrl;
  readonly #backend: Backend;
  readonly #reads: SharedReads<ResourceResult>;

  constructor(name: string, settings: SpaceSettings) {
    this.#peer = `The resource space ${quote(name)}`;
    this.#settings = settings;
    this.#headers = lowerCaseNames(settings.headers);
    this.#base = new BaseUrl(settings.baseUrl);
    this.#backend = new Backend(this.#peer, this.#base, settings);
    this.#reads = new SharedReads(settings.cache, (call, signal) => this.#load(call, signal));
  }

  /** The resource at a path below the base URL. Any status but a success throws a `ResourceError`. */
  async resolve(path: string, variables: Variables = {}, hint: ExchangeHint = {}): Promise<Resource> {
    const url = this.#base.locate(path, variables, hint.query);
    const call = prepareCall(url, { accept: ACCEPT, ...this.#headers }, hint);
    const outcome = call.safe ? await this.#reads.read(call, hint) : await this.#write(call, hint);
    if (outcome instanceof ResourceError) throw outcome;
    return outcome;
  }

  /** As `resolve`, for a resource whose children are the results. An empty answer is an empty list. */
  async findResources(path: string, variables?: Variables, hint?: ExchangeHint): Promise<Resource> {
    const found = await this.resolve(path, variables, hint);
    return found.data === null ? found.collection() : found;
  }

  /** A body of any kind, as a stream. It is never cached or shared. */
  async resolveBinary(path: string, variables: Variables = {}, hint: ExchangeHint = {}): Promise<Binary> {
    const call = prepareCall(this.#base.locate(path, variables, hint.query), this.#headers, hint);
    try {
      const { body, ...head } = await this.#backend.ask(call, binaryTransport(this.#settings), hint.signal);
      if (Buffer.isBuffer(body)) throw new ResourceError(this.#peer, { ...head, body });
      return binaryOf({ ...head, body });
    } finally {
      if (!call.safe) this.#reads.forget(call);
    }
  }

  /** The space's link template, filled in. Undefined when a value that it needs is missing. */
  link(resource: Resource, variables: Variables = {}): string | undefined {
    const { link } = this.#settings;
    if (link === undefined) throw new StoregraphError('CONFIGURATION_INVALID', `${this.#peer} has no link.`);
    return fillLink(link, resource, variables);
  }

  async #write(call: Call, { signal }: ExchangeHint): Promise<ResourceResult> {
    try {
      return (await this.#load(call, signal)).value;
    } finally {
      this.#reads.forget(call);
    }
  }

  async #load(call: Call, signal?: AbortSignal): Promise<ReadResult<ResourceResult>> {
    const answer = await this.#backend.ask(call, send, signal);
    const { status, headers, body } = answer;
    const read = call.safe ? readBody : readReceipt;
    const isPrivate = /no-store|private/i.test(headers['cache-control']?.join() ?? '');
    return {
      value: isSuccess(status) ? read(this.#peer, answer) : new ResourceError(this.#peer, answer),
      bytes: body.length,
      // Negative caching: without it, every item that the backend does not know would be asked for on every page.
      lasting: !isPrivate && (isSuccess(status) || status === 404),
    };
  }
}
