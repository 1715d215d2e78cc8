import { quote, StoregraphError } from '../errors.js';

export const LOCAL_CONNECTOR = 'local';

/** Storefronts written for Bloomreach Discovery send this name for catalog queries. */
const DISCOVERY_CONNECTOR = 'brsm';

/** The connector that a header names, or an error that lists the known ones. */
export function connectorNamed(name: string, known: readonly string[]): string {
  if (known.includes(name)) return name;
  if (name === DISCOVERY_CONNECTOR) return LOCAL_CONNECTOR;
  const names = [...known, DISCOVERY_CONNECTOR].join(', ');
  throw new StoregraphError('UNKNOWN_CONNECTOR', `There is no connector ${quote(name)}. Known: ${names}.`);
}

export function notSupported(connector: string, operation: string): StoregraphError {
  return new StoregraphError(
    'NOT_SUPPORTED',
    `The connector ${quote(connector)} does not support ${operation}.`,
  );
}
