import { z } from 'zod';
import { StoregraphError } from '../errors.js';
import { isObject } from '../is-object.js';
import { conform } from './conform.js';
import { TEXT, textOf } from './xml.js';

export type ResourceValue = string | number | boolean | null | Resource;

interface Origin {
  /** How the backend is named in errors. */
  readonly peer: string;
  readonly format: 'json' | 'xml';
}

/** A backend's answer, or a part of one. It reads alike over JSON and XML, and cannot be changed. */
export class Resource {
  /** The content as plain, frozen values. In XML, `@name` is an attribute and `#text` the text beside it. */
  readonly data: unknown;
  readonly #origin: Origin;

  constructor(data: unknown, origin: Origin) {
    this.data = data;
    this.#origin = origin;
  }

  get isArray(): boolean {
    return Array.isArray(this.data);
  }

  /** Every property, by name. */
  get values(): Record<string, ResourceValue> {
    const entries = isObject(this.data) ? Object.entries(this.data) : [];
    return Object.fromEntries(entries.map(([name, value]) => [name, this.#wrap(value)]));
  }

  get childCount(): number {
    return this.#members().length;
  }

  /** What lies at a relative path such as `details/images/0/url`. */
  value(path: string): ResourceValue | undefined {
    const found = this.#find(path);
    return found === undefined ? undefined : this.#wrap(found);
  }

  /** A plain value as text. Without a path, this resource's own. */
  text(path = ''): string | undefined {
    const found = this.#find(path);
    return textOf(this.#isXml && Array.isArray(found) ? found[0] : found);
  }

  child(path: string): Resource | undefined {
    const found = this.#find(path);
    return found === undefined || found === null ? undefined : this.#part(found);
  }

  /** The list at a path. Nothing is an empty list, and a lone value a list of one, as XML cannot tell them apart. */
  collection(path = ''): Resource {
    const found = this.#find(path) ?? [];
    return this.#part(Array.isArray(found) ? found : [found]);
  }

  /** A page of a list's entries, an object's nested objects or an element's child elements. */
  children(offset = 0, limit = Number.POSITIVE_INFINITY): Resource[] {
    if (!(offset >= 0 && limit >= 0)) {
      throw new StoregraphError('BAD_USER_INPUT', 'The offset and the limit must be zero or more.');
    }
    const page = this.#members().slice(offset, offset + limit);
    return page.map((member) => this.#part(member));
  }

  /** The content as the schema's type. XML has only text, which is read as whatever the schema expects. */
  map<T>(schema: z.ZodType<T>): T {
    const result = this.#isXml ? conform(schema, this.data) : schema.safeParse(this.data);
    if (result.success) return result.data;
    const [issue] = result.error.issues;
    const place = issue?.path.length ? ` at ${z.core.toDotPath(issue.path)}` : '';
    const message = `${this.#origin.peer} sent unexpected data${place}. ${issue?.message}`;
    throw new StoregraphError('UPSTREAM_FAILED', message, { cause: result.error });
  }

  mapChildren<T>(schema: z.ZodType<T>, offset?: number, limit?: number): T[] {
    return this.children(offset, limit).map((child) => child.map(schema));
  }

  toJSON(): unknown {
    return this.data;
  }

  get #isXml(): boolean {
    return this.#origin.format === 'xml';
  }

  #part(data: unknown): Resource {
    return new Resource(data, this.#origin);
  }

  #wrap(data: unknown): ResourceValue {
    const isPlain = typeof data === 'string' || typeof data === 'number' || typeof data === 'boolean';
    return isPlain || data === null ? data : this.#part(data);
  }

  #members(): readonly unknown[] {
    if (Array.isArray(this.data)) return this.data;
    if (!isObject(this.data)) return [];
    if (!this.#isXml) return Object.values(this.data).filter((it) => typeof it === 'object' && it !== null);
    return Object.entries(this.data).flatMap(([name, it]) => (name === TEXT || name[0] === '@' ? [] : it));
  }

  #find(path: string): unknown {
    const steps = path.split('/').filter((step) => step !== '' && step !== '.');
    return steps.reduce((data, step) => this.#step(data, step), this.data);
  }

  #step(data: unknown, step: string): unknown {
    // A path into XML must work whether an element occurs once or several times.
    if (Array.isArray(data)) {
      if (/^\d+$/.test(step)) return data[Number(step)];
      return this.#isXml ? this.#step(data[0], step) : undefined;
    }
    if (isObject(data) && Object.hasOwn(data, step)) return data[step];
    return this.#isXml && (step === '0' || (step === TEXT && typeof data === 'string')) ? data : undefined;
  }
}
