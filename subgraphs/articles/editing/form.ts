import { z } from 'zod';
import { parseInput } from '../../../shared/http/input.js';

export const FIELD_KINDS = ['TEXT', 'TEXTAREA', 'NUMBER', 'BOOLEAN', 'DATE', 'CHOICE', 'LIST'] as const;

/** One input of a dialog, described so that a console can draw it. */
export interface FormField {
  readonly name: string;
  readonly label: string;
  readonly kind: (typeof FIELD_KINDS)[number];
  readonly required?: boolean;
  /** What a `CHOICE` may be. */
  readonly options?: readonly string[];
  /** What to show at first. An action gets it when the field is left out. */
  readonly value?: unknown;
}

const text = (maxLength: number) =>
  z
    .string()
    .trim()
    .max(maxLength)
    .refine((it) => !it.includes('\0'), 'Remove the NUL character');

function schemaOf({ kind, options = [], required }: FormField): z.ZodType {
  const schemas = {
    TEXT: text(1000),
    TEXTAREA: text(20_000),
    NUMBER: z.number(),
    BOOLEAN: z.boolean(),
    DATE: z.union([z.iso.date(), z.iso.datetime({ offset: true })], 'Expected an ISO 8601 date or time'),
    CHOICE: z.enum(options),
    LIST: z.array(text(1000)).max(1000),
  };
  return required
    ? z
        .unknown()
        .refine((it) => it !== undefined, 'This is required')
        .pipe(schemas[kind])
    : schemas[kind].optional();
}

/** A dialog sends an untouched field as empty. */
const isBlank = (value: unknown): boolean =>
  value === undefined ||
  value === null ||
  (typeof value === 'string' ? !value.trim() : Array.isArray(value) && !value.length);

/** Checks what was sent against a form. */
export function readForm(form: readonly FormField[], given: unknown): Record<string, unknown> {
  const fields = form.map((field) => {
    const filled = (value: unknown) => (isBlank(value) ? undefined : value);
    return [field.name, z.preprocess(filled, schemaOf(field))];
  });
  const defaults = Object.fromEntries(form.map(({ name, value }) => [name, value]));
  const sent = parseInput(z.record(z.string(), z.unknown()), given ?? {}, 'The input');
  return parseInput(z.strictObject(Object.fromEntries(fields)), { ...defaults, ...sent }, 'The input');
}
