import type { AdminCaller } from '../../../shared/auth/caller.js';
import { type Admin, requireRole } from '../../../shared/auth/roles.js';
import { shownValue } from '../../../shared/config/editing/draft.js';
import { type Edit, EntryEditor } from '../../../shared/config/editing/editor.js';
import { type ProposedEdit, previewEdit } from '../../../shared/config/editing/preview-edit.js';
import { entriesChanged, type StoredEntry } from '../../../shared/config/entries/entry-table.js';
import { isSame, pathOf } from '../../../shared/config/entries/identity.js';
import { jsonSchemaOf } from '../../../shared/config/json-schema.js';
import { startTime } from '../../../shared/config/period.js';
import { StoregraphError } from '../../../shared/errors.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import { parseInput } from '../../../shared/http/input.js';
import { pageOf } from '../../../shared/search/limits.js';
import type { Store } from '../../../shared/store.js';
import type { ConfigEntry, ConfigEntryOrigin, Resolvers } from '../../generated/admin.js';
import { exportModule } from './export.js';

function originOf({ written, source }: StoredEntry): ConfigEntryOrigin {
  if (!source) return 'ADMIN';
  if (written === undefined) return 'DELETED';
  return isSame(written, source.written) ? 'FILE' : 'EDITED';
}

const timeOf = (changedAt: string | null | undefined): number | undefined =>
  changedAt ? parseInput(startTime, changedAt, 'changedAt') : undefined;

export function configurationModules({ config, database }: Store): GraphModule[] {
  const editor = new EntryEditor(config, database);
  const { exporting, ...exportGraph } = exportModule(config, editor);

  function list(section: string): ConfigEntry[] {
    const { entrySet } = config;
    const problems = new Map(entrySet.issues().map((it) => [pathOf(it), it.message]));
    const stored = entrySet.stored.filter((entry) => entry.section === section);
    return stored.map((entry) => ({
      section,
      id: entry.id,
      value: shownValue(editor.section(section), entry.written ?? entry.source?.written),
      origin: originOf(entry),
      file: entry.source?.file,
      changedAt: new Date(entry.changedAt).toISOString(),
      changedBy: entry.changedBy,
      problem: problems.get(pathOf(entry)),
    }));
  }

  function outcomeOf({ section, id }: Edit): ConfigEntry {
    const entry = list(section).find((it) => it.id === id);
    if (!entry) throw new StoregraphError('CONFLICT', 'Someone deleted the entry just after it was saved.');
    return entry;
  }

  /** Reads the latest entries first, since an edit is judged by what it replaces. */
  async function authorize(admin: Admin, key: string, edit: ProposedEdit): Promise<void> {
    const section = editor.section(key);
    if (!section.needsAdmin) return;
    await database.catchUp(entriesChanged);
    const { after } = previewEdit(config, section, edit);
    if (section.needsAdmin(config.get(section), after.get(section))) requireRole(admin, []);
  }

  const resolvers: Resolvers<AdminCaller> = {
    Query: {
      configSections: () =>
        editor.sections.map(({ key, shape, entry }) => ({
          name: key,
          isList: shape === 'list',
          entrySchema: jsonSchemaOf(entry),
        })),
      async configHistory(_, { section, id, offset, limit }) {
        const page = pageOf(offset, limit);
        const rows = await database.read
          .selectFrom('config_history')
          .selectAll()
          .where((row) => row.and({ section: editor.section(section).key, id: id ?? undefined }))
          .orderBy('position', 'desc')
          .offset(page.offset)
          .limit(page.limit)
          .execute();
        const shown = (json: string | null) =>
          shownValue(editor.section(section), JSON.parse(json ?? 'null'));
        return rows.map((row) => ({
          section,
          id: row.id,
          changedAt: new Date(row.changed_at).toISOString(),
          changedBy: row.changed_by,
          before: shown(row.old_value),
          after: shown(row.new_value),
        }));
      },
      async configEntries(_, { section, includeDeleted }) {
        await database.catchUp(entriesChanged);
        return list(editor.section(section).key).filter(
          ({ origin }) => includeDeleted || origin !== 'DELETED',
        );
      },
    },
    Mutation: {
      async putConfigEntry(_, { section, id, value, isNew, changedAt }, { admin }) {
        const draft = { id: id ?? undefined, value };
        await authorize(admin, section, { kind: 'put', ...draft });
        const expected = { isNew, changedAt: timeOf(changedAt) };
        return outcomeOf(await exporting(() => editor.put(section, draft, admin.name, expected)));
      },
      async deleteConfigEntry(_, { section, id, changedAt }, { admin }) {
        await authorize(admin, section, { kind: 'delete', id });
        const expected = { changedAt: timeOf(changedAt) };
        return (await exporting(() => editor.delete(section, id, admin.name, expected))) !== undefined;
      },
      async revertConfigEntry(_, { section, id, changedAt }, { admin }) {
        await authorize(admin, section, { kind: 'revert', id });
        return outcomeOf(await editor.revert(section, id, admin.name, { changedAt: timeOf(changedAt) }));
      },
    },
  };
  return [{ typeDefs: readSdl('./entries.admin.graphql', import.meta.url), resolvers }, exportGraph];
}
