import { setMaxListeners } from 'node:events';
import type { FastifyReply } from 'fastify';

function watch({ raw: response }: FastifyReply): AbortSignal {
  const disconnect = new AbortController();
  // Every outside call of the request listens.
  setMaxListeners(0, disconnect.signal);
  const abandon = () => response.writableFinished || disconnect.abort();
  if (response.destroyed) abandon();
  else response.once('close', abandon);
  return disconnect.signal;
}

/** Tells when a client leaves before its answer is sent. */
export class DisconnectSignal {
  readonly #reply: FastifyReply | undefined;
  #signal: AbortSignal | undefined;

  constructor(reply: FastifyReply | undefined) {
    this.#reply = reply;
  }

  /** Made on first use, since it is costly and most requests never leave the process. */
  get signal(): AbortSignal | undefined {
    this.#signal ??= this.#reply && watch(this.#reply);
    return this.#signal;
  }
}
