import { z } from 'zod';
import type { Section } from './section.js';

type JsonSchema = z.core.JSONSchema.BaseSchema;

const OPTIONS = { io: 'input', unrepresentable: 'any', target: 'draft-7' } as const;

/** The JSON Schema of what may be written for a setting. */
export function jsonSchemaOf(schema: z.ZodType): JsonSchema {
  return z.toJSONSchema(schema, OPTIONS);
}

/** A file may also have `${NAME}` for any single value, and an id such as `123` for text. */
function allowWhatFilesMayHold({ jsonSchema }: { jsonSchema: JsonSchema }): void {
  if (!['string', 'number', 'integer', 'boolean'].includes(String(jsonSchema.type))) return;
  const { description, default: fallback, ...strict } = jsonSchema;
  const others: JsonSchema[] = [{ type: 'string', pattern: '\\$\\{.+\\}' }];
  if (strict.type === 'string' && !strict.enum && !strict.format && !strict.const)
    others.push({ type: 'number' });
  for (const key of Object.keys(strict)) delete jsonSchema[key];
  jsonSchema.anyOf = [strict, ...others];
}

/** The JSON Schema of one configuration file, for editors. `storegraph check` is stricter, and decides. */
export function fileSchemaOf(sections: readonly Section<unknown>[]): JsonSchema {
  const file = z.strictObject(Object.fromEntries(sections.map(({ key, schema }) => [key, schema.nullish()])));
  return z.toJSONSchema(file.meta({ title: 'Storegraph configuration' }), {
    ...OPTIONS,
    override: allowWhatFilesMayHold,
  });
}
