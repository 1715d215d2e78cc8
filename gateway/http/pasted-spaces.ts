import type { RouteShorthandOptions } from 'fastify';

const NO_BREAK_SPACE = '\u00a0';

/** Node reads a header's bytes as Latin-1, so one that was UTF-8 arrives as two characters. */
const AT_END_OF_HEADER = /\u00c2?\u00a0$/;

/** Strings and comments are matched too, so that they are passed over. Even an unclosed one matches, and so is read once. */
const IN_DOCUMENT = /"""(?:\\"""|.)*?(?:"""|$)|"(?:\\.|[^"\\\n])*"?|#[^\n]*|\u00a0/gs;

/**
 * An example copied from a web page, Bloomreach's documentation included, has no-break spaces that nobody can see.
 * These hooks read them as spaces, where they could otherwise only be an error.
 */
export const forgivePastedSpaces: Pick<RouteShorthandOptions, 'onRequest' | 'preValidation'> = {
  onRequest({ headers }, _reply, done) {
    if (headers['content-type']?.endsWith(NO_BREAK_SPACE)) {
      headers['content-type'] = headers['content-type'].replace(AT_END_OF_HEADER, '');
    }
    done();
  },
  preValidation({ body }, _reply, done) {
    if (hasQuery(body) && body.query.includes(NO_BREAK_SPACE)) {
      body.query = body.query.replace(IN_DOCUMENT, (match) => (match === NO_BREAK_SPACE ? ' ' : match));
    }
    done();
  },
};

function hasQuery(body: unknown): body is { query: string } {
  return typeof body === 'object' && body !== null && 'query' in body && typeof body.query === 'string';
}
