import { once } from 'node:events';
import { createServer } from 'node:http';
import { buildSchema, graphql } from 'graphql';
import { onTestFinished } from 'vitest';

/** A real HTTP server on loopback: close it in `afterAll`. It keeps the requests, and `handle` can be swapped. */
export async function openStubServer(handle) {
  const stub = { url: '', requests: [], handle, close: () => server.close().closeAllConnections() };
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const seen = { method, url, headers, body: Buffer.concat(await request.toArray()).toString() };
    stub.requests.push(seen);
    await stub.handle(seen, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  stub.url = `http://127.0.0.1:${server.address().port}`;
  return stub;
}

/** The same for the current test. */
export async function stubServer(handle) {
  const stub = await openStubServer(handle);
  onTestFinished(stub.close);
  return stub;
}

/** A handler for `stubServer` that runs GraphQL. Resolvers get the request's headers as their context. */
export function graphHandler(sdl, rootValue) {
  const schema = buildSchema(sdl);
  return async ({ method, headers, body }, response) => {
    if (method !== 'POST') return response.writeHead(404).end();
    const { query: source, variables: variableValues, operationName } = JSON.parse(body);
    const result = await graphql({
      schema,
      source,
      variableValues,
      operationName,
      rootValue,
      contextValue: headers,
    });
    response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(result));
  };
}
