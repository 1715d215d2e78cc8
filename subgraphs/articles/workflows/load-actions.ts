import { z } from 'zod';
import type { Configuration } from '../../../shared/config/configuration.js';
import { parseInput } from '../../../shared/http/input.js';
import { loadModule, type ModuleExports } from '../../../shared/plugins/load-module.js';
import { FIELD_KINDS } from '../editing/form.js';
import { workflowSettings } from '../settings.js';
import type { Actions, WorkflowAction } from './action.js';
import { BUILT_IN_ACTIONS } from './built-in.js';

/** The record of runs has these for `createArticle`, `editArticle` and `editArticleComment`. */
const RESERVED_NAMES = ['create', 'edit', 'editComment'];

const callable = <Signature>() =>
  z.custom<Signature>((it) => typeof it === 'function', 'Expected a function');

const formField = z
  .strictObject({
    name: z.string().regex(/^[A-Za-z]\w*$/, 'Expected a name of letters, digits and "_"'),
    label: z.string().min(1),
    kind: z.enum(FIELD_KINDS).default('TEXT'),
    required: z.boolean().optional(),
    options: z.array(z.string()).min(1).optional(),
    value: z.json().optional(),
  })
  .refine(
    ({ kind, options }) => (kind === 'CHOICE') === (options !== undefined),
    'A CHOICE, and no other kind, has options',
  );

const action = z.strictObject({
  label: z.string().min(1),
  description: z.string().optional(),
  role: z.enum(['author', 'editor', 'admin']),
  form: z
    .array(formField)
    .refine((form) => new Set(form.map(({ name }) => name)).size === form.length, 'Two fields have one name')
    .optional(),
  appliesTo: callable<WorkflowAction['appliesTo']>().optional(),
  run: callable<WorkflowAction['run']>(),
});

const actionIn = (exports: ModuleExports) => parseInput(action, exports.default, 'Its default export');

/** The built-in actions, and then the shop's. One with a built-in's name takes its place. */
export async function loadActions(config: Configuration): Promise<Actions> {
  const actions = new Map(Object.entries(BUILT_IN_ACTIONS));
  for (const [name, { module }] of Object.entries(config.get(workflowSettings))) {
    if (RESERVED_NAMES.includes(name)) throw config.errorAt(['workflows', name], 'This name is reserved.');
    actions.set(name, await loadModule(config, ['workflows', name, 'module'], module, actionIn));
  }
  return actions;
}
