import { quote, StoregraphError } from '../errors.js';

type Scalar = string | number | boolean;

/** Values for the `{names}` in a path or link. */
export type Variables = Readonly<Record<string, Scalar | readonly Scalar[] | null | undefined>>;

/** `{name}` or `{+name}`. After a dot a name may hold anything, as `{attributes.Color/Finish}` does. */
const PLACEHOLDER = /\{(\+?)([\w.-]+|\w+\.[^{}]+)\}/g;

export function placeholdersIn(template: string): string[] {
  return Array.from(template.matchAll(PLACEHOLDER), ([, , name = '']) => name);
}

/** Percent-encodes. The trip through UTF-8 mends half a surrogate pair, on which the encoder would throw. */
export function encode(value: Scalar): string {
  return encodeURIComponent(Buffer.from(String(value)).toString());
}

/** The reserved expansion of RFC 6570, section 3.2.3: what has a meaning in a URL, or is encoded already, stays. */
export function encodeReserved(value: Scalar): string {
  return String(value).replace(/%(?![\da-f]{2})|[^\w.~:/?#[\]@!$&'()*+,;=%-]+/gi, (part) => encode(part));
}

/** Some servers decode `%2F` or drop `;x` before they resolve dots, so encoding alone does not hold these in. */
const climbs = (text: string): boolean => /(^|[/\\])\.\.?($|[/\\;])/.test(text);

/** In a reserved expansion `%2e` stays a dot, and `?` or `#` ends the path. */
const pathIn = (text: string): string => text.replace(/[?#].*/s, '').replace(/%2e/gi, '.');

function expand(template: string, variables: Variables): string {
  const queryStart = template.replace(PLACEHOLDER, (it) => ' '.repeat(it.length)).search(/\?|$/);
  return template.replace(PLACEHOLDER, (_, plus: string, name: string, at: number) => {
    const value = Object.hasOwn(variables, name) ? variables[name] : undefined;
    if (value === undefined || value === null) {
      throw new StoregraphError('BAD_USER_INPUT', `The variable ${quote(name)} has no value.`);
    }
    const text = String(value);
    // An empty segment would turn a call for one resource into a call for the whole collection.
    if (at < queryStart && (text === '' || climbs(plus ? pathIn(text) : text))) {
      throw new StoregraphError(
        'BAD_USER_INPUT',
        `${quote(text)} cannot stand for ${quote(name)} in a path.`,
      );
    }
    return [value]
      .flat()
      .map(plus ? encodeReserved : encode)
      .join(',');
  });
}

/** A space's base URL: every call and every redirect stays at or below it. */
export class BaseUrl {
  readonly #url: URL;
  readonly #path: string;

  constructor(url: string) {
    this.#url = new URL(url);
    this.#path = this.#url.pathname.replace(/\/+$/, '');
  }

  contains({ origin, username, password, pathname }: URL): boolean {
    if (origin !== this.#url.origin || username || password) return false;
    const decoded = pathname.replace(/%2e/gi, '.').replace(/%(2f|5c)/gi, '/');
    return `${pathname}/`.startsWith(`${this.#path}/`) && !climbs(decoded);
  }

  /** A whole URL is taken too, as backends give them for the next page. A list in `query` repeats its name. */
  locate(template: string, variables: Variables, query: Variables = {}): URL {
    const path = expand(template, variables);
    const separator = /^([/?]|$)/.test(path) ? '' : '/';
    const url = URL.parse(
      /^https?:\/\//i.test(path) ? path : this.#url.origin + this.#path + separator + path,
    );
    if (!url || !this.contains(url)) {
      throw new StoregraphError('BAD_USER_INPUT', 'The path leads out of its resource space.');
    }

    const fixed = [...this.#url.searchParams].filter(([name]) => !url.searchParams.has(name));
    const added = [...fixed, ...Object.entries(query)].flatMap(([name, values]) =>
      [values ?? []].flat().map((value) => `${encode(name)}=${encode(value)}`),
    );
    url.search = [url.search.slice(1), ...added].filter(Boolean).join('&');
    url.hash = '';
    return url;
  }
}
