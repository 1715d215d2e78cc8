import { GraphQLError, type GraphQLSchema, parse } from 'graphql';
import { LRUCache } from 'lru-cache';
import { StoregraphError } from '../../shared/errors.js';
import { measure } from './measure.js';
import { hasMoreOverlaps } from './overlaps.js';

const MEASURED = ['depth', 'aliases', 'fields', 'cost'] as const;

type Limits = Readonly<Record<(typeof MEASURED)[number] | 'tokens' | 'overlaps', number>>;

function past(name: keyof Limits, limit: number, actual = 'more'): StoregraphError {
  return new StoregraphError(
    'LIMIT_EXCEEDED',
    `limits.${name} is ${limit}, and the operation has ${actual}.`,
  );
}

function check(text: string, schema: GraphQLSchema, limits: Limits): void {
  try {
    const document = parse(text, { maxTokens: limits.tokens });
    const size = measure(document, schema);
    const exceeded = MEASURED.find((name) => size[name] > limits[name]);
    if (exceeded) throw past(exceeded, limits[exceeded], String(size[exceeded]));
    if (size.repeatedTokens > limits.tokens)
      throw past('tokens', limits.tokens, 'more in the arguments that its fragments repeat');
    if (hasMoreOverlaps(document, limits.overlaps)) throw past('overlaps', limits.overlaps);
  } catch (error) {
    if (error instanceof RangeError) throw past('depth', limits.depth);
    if (!(error instanceof GraphQLError)) throw error;
    if (/more tha[nt] \d+ tokens/.test(error.message)) throw past('tokens', limits.tokens);
    // Any other syntax error is Apollo's to report.
  }
}

export type Admit = (text: string, schema: GraphQLSchema, limits: Limits) => void;

/** Refuses a document past a limit before it is validated or planned, both of which can take far longer. */
export function createAdmission(): Admit {
  const admitted = new LRUCache<string, { schema: GraphQLSchema; limits: Limits }>({
    max: 2000,
    maxSize: 4_000_000,
    sizeCalculation: (_, text) => text.length + 1,
  });

  return (text, schema, limits) => {
    const earlier = admitted.get(text);
    if (earlier?.schema === schema && earlier.limits === limits) return;
    check(text, schema, limits);
    admitted.set(text, { schema, limits });
  };
}
