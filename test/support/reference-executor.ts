import { getNamedType, graphql, isAbstractType, isLeafType } from 'graphql';

/** The fields that lead from one entity to another, and those with arguments. They are fetched when reached. */
const FETCHED_LATER = ['article', 'articles', 'url', 'Article.items'];

const isFetchedLater = (type, name) =>
  FETCHED_LATER.includes(name) || FETCHED_LATER.includes(`${type}.${name}`);

/**
 * Runs operations with graphql-js, over data that it gets from a shop by the plainest queries there are:
 * with no alias, named fragment, condition or default.
 */
export function referenceExecutor(schema, ask) {
  function everythingIn(outputType) {
    const type = getNamedType(outputType);
    if (isLeafType(type)) return '';
    const parts = isAbstractType(type)
      ? schema.getPossibleTypes(type).map((possible) => `... on ${possible} ${everythingIn(possible)}`)
      : Object.values(type.getFields())
          .filter(({ name }) => !isFetchedLater(type, name))
          .map((field) => `${field.name} ${everythingIn(field.type)}`);
    return `{ __typename ${parts.join(' ')} }`;
  }

  const answers = new Map();
  function fetchField(field, args, within = (selection) => selection) {
    const used = field.args.filter(({ name }) => name in args);
    const list = (show) => (used.length > 0 ? `(${used.map(show)})` : '');
    const selection = `${field.name}${list(({ name }) => `${name}: $${name}`)} ${everythingIn(field.type)}`;
    const query = `query${list(({ name, type }) => `$${name}: ${type}`)} { ${within(selection)} }`;
    const key = query + JSON.stringify(args);
    if (!answers.has(key)) answers.set(key, ask(query, args));
    return answers.get(key);
  }

  async function fieldResolver(source, args, _, { parentType, fieldName }) {
    const field = parentType.getFields()[fieldName];
    if (parentType === schema.getQueryType()) return (await fetchField(field, args))[fieldName];
    if (!isFetchedLater(parentType, fieldName)) return source[fieldName];
    const [root, id] = source.itemId ? ['findItemById', source.itemId.id] : ['findArticleById', source.id];
    const data = await fetchField(field, args, (selection) => `${root}(id: "${id}") { ${selection} }`);
    return data[root][fieldName];
  }

  return ({ query: source, variables: variableValues }) =>
    graphql({ schema, source, variableValues, fieldResolver });
}
