/** `crypto.randomUUID` is missing on a page that is served without TLS. */
export const newIdempotencyKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');
