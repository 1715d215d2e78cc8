import type { FastifyInstance, FastifyRequest } from 'fastify';
import { StoregraphError } from '../../shared/errors.js';
import { searchOf } from './paths.js';

const NO_BREAK_SPACE = '\u00a0';

/** Node reads a header's bytes as Latin-1, so one that was UTF-8 arrives as two characters. */
const AT_END_OF_HEADER = /\u00c2?\u00a0$/;

/** Strings and comments are matched too, so that they are passed over. Even an unclosed one matches, and so is read once. */
const IN_DOCUMENT = /"""(?:\\"""|.)*?(?:"""|$)|"(?:\\.|[^"\\\n])*"?|#[^\n]*|\u00a0/gs;

/** Far past any real variable, and well within the stack. */
const MAX_JSON_DEPTH = 1000;

/** The text of a JSON body. A hit in the response cache needs no more than that, so parsing is put off. */
export class JsonText {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/**
 * Has the routes of `app` take JSON as `JsonText`. An example copied from a web page, Bloomreach's documentation
 * included, has no-break spaces that nobody can see. They are read as spaces, where they could only be an error.
 */
export function deferJsonParsing(app: FastifyInstance): void {
  app.removeContentTypeParser('application/json');
  app.addContentTypeParser<string>('application/json', { parseAs: 'string' }, (_, text, done) =>
    done(null, new JsonText(text)),
  );
  app.addHook('onRequest', ({ headers }, _reply, done) => {
    if (headers['content-type']?.endsWith(NO_BREAK_SPACE)) {
      headers['content-type'] = headers['content-type'].replace(AT_END_OF_HEADER, '');
    }
    done();
  });
}

/**
 * Reads a GET's parameters as Apollo Server does. Fastify's parser differs on a stray `%` or `#`, and the limits
 * and the list of trusted documents would then judge another document than the one that is run.
 */
function parametersOf(request: FastifyRequest): Record<string, string | string[] | undefined> {
  const search = new URLSearchParams(searchOf(request));
  return Object.fromEntries(
    ['query', 'operationName', 'variables', 'extensions'].map((name) => {
      const values = search.getAll(name);
      return [name, values.length > 1 ? values : values[0]];
    }),
  );
}

/** Puts the parsed value in place of a `JsonText` body, or a GET's parameters in `request.query`. */
export function parseBody(request: FastifyRequest): void {
  if (request.method !== 'POST') request.query = parametersOf(request);
  if (!(request.body instanceof JsonText)) return;
  const body = parseJson(request.body.text);
  if (isDeeperThan(body, MAX_JSON_DEPTH))
    throw new StoregraphError('LIMIT_EXCEEDED', 'The variables are nested too deeply.');
  if (hasQuery(body) && body.query.includes(NO_BREAK_SPACE)) {
    body.query = body.query.replace(IN_DOCUMENT, (match) => (match === NO_BREAK_SPACE ? ' ' : match));
  }
  request.body = body;
}

function parseJson(text: string): unknown {
  try {
    return text === '' ? undefined : JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    throw new StoregraphError(
      'BAD_REQUEST',
      "Body is not valid JSON but content-type is set to 'application/json'",
    );
  }
}

function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((inner) => isDeeperThan(inner, depth - 1));
}

function hasQuery(body: unknown): body is { query: string } {
  return typeof body === 'object' && body !== null && 'query' in body && typeof body.query === 'string';
}
