import { z } from 'zod';
import { quote, StoregraphError } from '../../../shared/errors.js';
import type { Variables } from '../../../shared/resources/address.js';
import type { FieldShape } from '../../../shared/resources/enrichment-settings.js';
import { fillLink } from '../../../shared/resources/link.js';
import type { Resource } from '../../../shared/resources/resource.js';

/** The parent of every configured field: a part of the backend's answer, and the item's variables for links. */
export interface Source {
  readonly resource: Resource;
  readonly variables: Variables;
}

/** XML has only text, and many JSON backends quote their numbers, so every scalar is read from its text. */
const FROM_TEXT: Readonly<Record<string, z.ZodType>> = {
  String: z.string(),
  ID: z.string(),
  Int: z.coerce.number().pipe(z.int32()),
  Float: z.coerce.number(),
  Boolean: z.stringbool(),
};

/** An error is returned and not thrown, so that in a list it nulls only its own element. */
function single({ type, fields, link }: FieldShape, { resource, variables }: Source): unknown {
  if (resource.data === null) return null;
  if (link !== undefined) return fillLink(link, resource, variables);
  if (fields) return { resource, variables };

  const text = resource.text();
  if (text?.trim() === '' && type.name !== 'String') return null;
  const result = FROM_TEXT[type.name]?.safeParse(text);
  if (result?.success) return result.data;
  const sent = text === undefined ? 'a list or an object' : quote(text);
  return new StoregraphError('UPSTREAM_FAILED', `The backend sent ${sent}, which is no ${type.name}.`);
}

/** A field's value. `defaultPath` is where to look when the field does not say. */
export function fieldValue(shape: FieldShape, { resource, variables }: Source, defaultPath: string): unknown {
  const found = resource.child(shape.from ?? (shape.link === undefined ? defaultPath : ''));
  if (!found) return null;
  const entries = shape.type.isList ? found.collection().children() : [found];
  const values = entries.map((entry) => single(shape, { resource: entry, variables }));
  return shape.type.isList ? values : values[0];
}
