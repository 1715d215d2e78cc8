import { examplesFor, SAMPLE } from './examples.js';

const { GraphiQL, React, ReactDOM } = window;
const STALE_TOKEN_CODES = ['UNAUTHENTICATED', 'TOKEN_INVALID'];

async function post(path, body, headers) {
  const request = { method: 'POST', headers: { 'content-type': 'application/json', ...headers } };
  return (await fetch(path, { ...request, body: JSON.stringify(body) })).json();
}

/** For a moment after an edit or a change of tab, GraphiQL still names the operation that was there before. */
function withoutStaleName({ operationName, ...operation }) {
  const isDeclared =
    operationName && new RegExp(`(query|mutation)\\s+${operationName}\\b`).test(operation.query);
  return isDeclared ? { ...operation, operationName } : operation;
}

let guestToken;

/** Signs in as a guest when an operation needs it, unless the headers editor holds a token. */
async function fetcher(asked, { headers = {} } = {}) {
  const operation = withoutStaleName(asked);
  const run = () =>
    post('graphql', operation, guestToken ? { authorization: `Bearer ${guestToken}`, ...headers } : headers);
  if (Object.keys(headers).some((name) => name.toLowerCase() === 'authorization')) {
    return post('graphql', operation, headers);
  }

  const answer = await run();
  if (!answer.errors?.some(({ extensions }) => STALE_TOKEN_CODES.includes(extensions?.code))) return answer;
  guestToken = (await post('signin', {}, headers)).authorization;
  return run();
}

/** GraphiQL restores its tabs from the last visit. Examples that were not edited follow the catalog as it is now. */
function updateSavedTabs(examples) {
  const earlier = JSON.parse(localStorage.getItem('storegraph:examples') ?? '[]');
  const updated = (query) => examples[earlier.indexOf(query)] ?? query;
  const [query, tabState] = ['graphiql:query', 'graphiql:tabState'].map((key) => localStorage.getItem(key));
  if (query) localStorage.setItem('graphiql:query', updated(query));
  if (tabState) {
    const state = JSON.parse(tabState, (key, value) => (key === 'query' ? updated(value) : value));
    localStorage.setItem('graphiql:tabState', JSON.stringify(state));
  }
  localStorage.setItem('storegraph:examples', JSON.stringify(examples));
}

const sample = await fetcher({ query: SAMPLE }).catch(() => undefined);
const examples = examplesFor(sample?.data?.findItemsByKeyword?.items ?? []);
try {
  updateSavedTabs(examples);
} catch {
  // The browser may deny its storage, and then there are no saved tabs.
}

ReactDOM.render(
  React.createElement(GraphiQL, { fetcher, defaultTabs: examples.map((query) => ({ query })) }),
  document.getElementById('explorer'),
);
