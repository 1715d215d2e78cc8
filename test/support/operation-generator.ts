import {
  astFromValue,
  doTypesOverlap,
  getNamedType,
  getNullableType,
  isCompositeType,
  isInputObjectType,
  isNonNullType,
  isUnionType,
  parse,
  print,
  validate,
} from 'graphql';

/** Names that are valid in GraphQL, and mean something else to JavaScript, to federation or to the gateway. */
const ALIASES = [
  ...['a', 'b', 'first', 'other', 'itemId', 'id', 'code', 'viewId', 'productIds', 'items', 'article'],
  ...['__proto__', 'constructor', 'toString', 'toJSON', 'then', '_entities', 'id__alias_0', '_as_id'],
];
const VARIABLES = [
  'toString',
  'representations',
  '__proto__',
  'constructor',
  'var_toString',
  'valueOf',
  'x',
  'y',
];

/** Mulberry32. */
function randomFrom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

function draft(schema, rootFields, random) {
  const chance = (probability) => random() < probability;
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const composites = Object.values(schema.getTypeMap()).filter(isCompositeType);
  const [definitions, given, fragments] = [[], [], []];
  const [unusedNames, aliased] = [[...VARIABLES], new Map()];
  let budget = 40;

  /** With `value` undefined, a variable that is not given. */
  function variable(type, value) {
    const [name = `v${definitions.length}`] = chance(0.5)
      ? unusedNames.splice(random() * unusedNames.length, 1)
      : [];
    if (value === undefined) definitions.push(`$${name}: ${type}`);
    else if (chance(0.3))
      definitions.push(`$${name}: ${pick([type, getNullableType(type)])} = ${literal(type, value)}`);
    else {
      definitions.push(`$${name}: ${pick([type, `${getNullableType(type)}!`])}`);
      given.push([name, value]);
    }
    return `$${name}`;
  }

  const literal = (type, value) => print(astFromValue(value, type));

  function inputs(declared, values) {
    return declared.flatMap(({ name, type }) => {
      const value = values[name];
      if (value === undefined)
        return !isNonNullType(type) && chance(0.05) ? `${name}: ${variable(type)}` : [];
      if (chance(0.4)) return `${name}: ${variable(type, value)}`;
      const object = getNullableType(type);
      if (!isInputObjectType(object)) return `${name}: ${literal(type, value)}`;
      return `${name}: { ${inputs(Object.values(object.getFields()), value).join(' ')} }`;
    });
  }

  function conditions() {
    const [{ type }] = schema.getDirective('skip').args;
    const condition = (name, usual) => {
      const value = chance(0.7) ? usual : !usual;
      return `@${name}(if: ${chance(0.7) ? variable(type, value) : value})`;
    };
    return `${chance(0.12) ? condition('skip', false) : ''} ${chance(0.12) ? condition('include', true) : ''}`;
  }

  /** An alias stands for one field throughout, so that fields often merge and seldom conflict. */
  function named(call) {
    const alias = pick(ALIASES);
    if (!chance(0.3) || (aliased.get(alias) ?? call) !== call) return call;
    aliased.set(alias, call);
    return `${alias}: ${call}`;
  }

  function field(parent, depth) {
    if (isUnionType(parent) || chance(0.08)) return `${named('__typename')} ${conditions()}`;
    const isRoot = parent === schema.getQueryType();
    if (isRoot && chance(0.1)) return `${named('__type(name: "Item")')} { ${named('name')} kind isOneOf }`;

    const all = Object.values(parent.getFields()).filter(({ name }) => !isRoot || name in rootFields);
    const leaves = all.filter(({ type }) => !isCompositeType(getNamedType(type)));
    const joins = all.filter(({ name }) =>
      /^(articles?|items?|variants|itemId|entries|orderItems)$/.test(name),
    );
    const isSpent = (depth > 5 || budget < 0) && !isRoot;
    const { name, args, type } = pick(isSpent ? leaves : chance(0.4) && joins.length ? joins : all) ?? {};
    if (!name) return '__typename';

    const values = isRoot ? pick(rootFields[name]) : { channel: pick([undefined, 'default']) };
    const list = inputs(args, values).join(' ');
    const inner = isCompositeType(getNamedType(type)) ? selectionSet(getNamedType(type), depth + 1) : '';
    return `${named(list ? `${name}(${list})` : name)} ${conditions()} ${inner}`;
  }

  function selection(parent, depth) {
    budget -= 1;
    if (budget < 0 || chance(0.7)) return field(parent, depth);
    const fits = (type) => doTypesOverlap(schema, parent, type);
    const reusable = fragments.filter(({ type }) => fits(type));
    if (reusable.length > 0 && chance(0.3)) return `...${pick(reusable).name} ${conditions()}`;
    if (chance(0.15)) return `... ${conditions()} ${selectionSet(parent, depth)}`;

    const type = pick(composites.filter(fits));
    const inner = selectionSet(type, depth);
    if (chance(0.5)) return `... on ${type} ${conditions()} ${inner}`;
    const name = `F${fragments.length}`;
    fragments.push({ name, type, text: `fragment ${name} on ${type} ${inner}` });
    return `...${name} ${conditions()}`;
  }

  function selectionSet(parent, depth) {
    const length = 1 + Math.floor(random() * (depth === 0 ? 2 : 4));
    return `{ ${Array.from({ length }, () => selection(parent, depth)).join(' ')} }`;
  }

  const body = selectionSet(schema.getQueryType(), 0);
  const head = definitions.length > 0 ? `query(${definitions.join(', ')})` : '';
  const query = [`${head} ${body}`, ...fragments.map(({ text }) => text)].join('\n').replace(/ +/g, ' ');
  return { query, variables: Object.fromEntries(given) };
}

/**
 * A valid query with aliases, fragments, conditions, variables and defaults, the same for the same seed.
 * `rootFields` gives, for each root field that may be used, the arguments to choose from.
 */
export function generateOperation(schema, rootFields, seed) {
  const random = randomFrom(seed);
  for (;;) {
    const operation = draft(schema, rootFields, random);
    if (validate(schema, parse(operation.query)).length === 0) return operation;
  }
}
