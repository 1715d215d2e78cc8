import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import type { AccessData } from '../../../../shared/auth/access-data.js';
import type { Caller } from '../../../../shared/auth/caller.js';
import type { Scope } from '../../../../shared/channels/scope.js';
import type { Log } from '../../../../shared/log.js';
import type { Platform } from '../../../../shared/platform.js';
import type { Variables } from '../../../../shared/resources/address.js';
import type { ExchangeHint } from '../../../../shared/resources/call.js';
import { ResourceError } from '../../../../shared/resources/resource-error.js';
import type { ResourceSpaceOptions } from '../../../../shared/resources/settings.js';
import type { ResourceSpace } from '../../../../shared/resources/space.js';
import { BackendConflict, BackendError, causesOf, translateError } from './failures.js';
import type { CommercetoolsSettings } from './settings.js';

export interface Request extends Pick<ExchangeHint, 'method' | 'query' | 'body' | 'safe'> {
  readonly variables?: Variables;
  /** Whose token to send. Without one, the connector's own, which can only read the catalog. */
  readonly shopper?: AccessData;
}

/** One step of an update, such as `{ action: 'setTitle', title: 'Dr' }`. */
export type UpdateAction = { readonly action: string } & Readonly<Record<string, unknown>>;

export const CATALOG_SCOPES = ['view_published_products', 'view_categories'];

export const MAX_OFFSET = 10_000;
const MAX_PAGE_SIZE = 500;
const MAX_ATTEMPTS = 6;

/** A text in a query predicate. */
export const literal = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** Optimistic concurrency: an update names the version that it read, and `change` runs again on a conflict. */
export async function retryOnConflict<T>(change: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await change();
    } catch (error) {
      if (!(error instanceof BackendConflict) || attempt === MAX_ATTEMPTS) throw error;
      await sleep(Math.random() * 20 * 2 ** attempt);
    }
  }
}

/** The HTTP API and the authorization server of one commercetools project. */
export class Project {
  readonly name: string;
  readonly settings: CommercetoolsSettings;
  readonly log: Log;
  readonly #api: ResourceSpace;
  readonly #projectSettings: ResourceSpace;
  readonly #auth: ResourceSpace;

  constructor(name: string, settings: CommercetoolsSettings, { resources, log }: Platform) {
    const { apiUrl, authUrl, projectKey, clientId, clientSecret } = settings;
    const timeout = `${settings.timeout}ms`;
    this.name = name;
    this.settings = settings;
    this.log = log.child({ connector: name });
    const apiUnder = (scopes: readonly string[]): ResourceSpaceOptions => ({
      baseUrl: `${apiUrl}/${projectKey}`,
      auth: {
        type: 'oauth2',
        tokenUrl: `${authUrl}/oauth/token`,
        clientId,
        clientSecret,
        scope: this.oauthScope(scopes),
      },
      timeout,
      maxSize: '32MB',
    });
    this.#api = resources.open(name, apiUnder(CATALOG_SCOPES));
    // A token of its own, since a request for one scope that the client lacks is refused as a whole.
    this.#projectSettings = resources.open(`${name} settings`, apiUnder(['view_project_settings']));
    this.#auth = resources.open(`${name} sign-in`, {
      baseUrl: `${authUrl}/oauth`,
      auth: { type: 'basic', username: clientId, password: clientSecret },
      timeout,
    });
  }

  /** The caller's scope, with the project's language as its locale. */
  scopeOf({ scope }: Caller): Scope {
    return { ...scope, locale: this.settings.language ?? scope.locale };
  }

  oauthScope(names: readonly string[]): string {
    return names.map((name) => `${name}:${this.settings.projectKey}`).join(' ');
  }

  call<T>(schema: z.ZodType<T>, path: string, request: Request = {}): Promise<T> {
    return this.#ask(this.#api, schema, path, request);
  }

  async languages(): Promise<string[]> {
    const stated = z.object({ languages: z.array(z.string()) });
    return (await this.#projectSettings.resolve('')).map(stated).languages;
  }

  authorize<T>(schema: z.ZodType<T>, path: string, form: Record<string, string>): Promise<T> {
    const variables = { projectKey: this.settings.projectKey };
    return this.#ask(this.#auth, schema, path, { variables, body: new URLSearchParams(form) });
  }

  /** Every result of a query, as far as the API lets an offset go. */
  async all<T>(schema: z.ZodType<T>, path: string, request: Request = {}): Promise<T[]> {
    const page = z.object({ results: z.array(schema) });
    const found: T[] = [];
    for (let offset = 0; offset <= MAX_OFFSET && found.length === offset; offset += MAX_PAGE_SIZE) {
      const query = { sort: 'id asc', limit: MAX_PAGE_SIZE, offset, withTotal: false, ...request.query };
      found.push(...(await this.call(page, path, { ...request, query })).results);
    }
    return found;
  }

  async #ask<T>(space: ResourceSpace, schema: z.ZodType<T>, path: string, request: Request): Promise<T> {
    const { variables, shopper, ...hint } = request;
    try {
      const credential = shopper?.accessToken.access_token;
      return (await space.resolve(path, variables, { ...hint, credential })).map(schema);
    } catch (error) {
      const failure = translateError(error, {
        byShopper: shopper !== undefined,
        hasBody: hint.body !== undefined,
      });
      if (failure instanceof BackendError) this.log.warn({ path }, failure.message);
      else if (error instanceof ResourceError) this.log.debug({ path, causes: causesOf(error) }, 'Refused');
      throw failure;
    }
  }
}
