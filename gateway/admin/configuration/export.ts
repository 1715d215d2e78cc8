import { createMutex } from '../../../shared/async/mutex.js';
import type { AdminCaller } from '../../../shared/auth/caller.js';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { Edit, EntryEditor } from '../../../shared/config/editing/editor.js';
import { isSame, pathOf } from '../../../shared/config/entries/identity.js';
import { Exporter } from '../../../shared/config/export/exporter.js';
import { messageOf, StoregraphError } from '../../../shared/errors.js';
import { type GraphModule, readSdl } from '../../../shared/graphql/module.js';
import type { ConfigExport, Resolvers } from '../../generated/admin.js';

export interface ExportModule extends GraphModule {
  /** Makes an edit, and exports it if export is on. Edits are serialized, so the files see them in order. */
  exporting<T extends Edit | undefined>(edit: () => Promise<T>): Promise<T>;
}

export function exportModule(config: Configuration, editor: EntryEditor): ExportModule {
  const exporter = new Exporter(config);
  const exclusively = createMutex();

  function pending(): Edit[] {
    return config.entrySet.stored
      .filter((entry) => !isSame(entry.written, entry.source?.written) && !exporter.excludes(entry))
      .map(({ section, id, written }) => ({ section, id, formerId: id, written }));
  }

  async function write(edits: readonly Edit[], failure: string): Promise<void> {
    try {
      await exporter.write(edits.map((edit) => ({ section: editor.section(edit.section), edit })));
    } catch (cause) {
      throw new StoregraphError('CONFLICT', `${failure}: ${messageOf(cause)}`, { cause });
    }
  }

  const status = (): ConfigExport => ({ enabled: exporter.enabled, pending: pending().map(pathOf) });

  const resolvers: Resolvers<AdminCaller> = {
    Query: { configExport: status },
    Mutation: {
      switchConfigExport(_, { enabled }) {
        exporter.enabled = enabled;
        return status();
      },
      exportConfig: () => exclusively(() => write(pending(), 'The export failed')).then(status),
    },
  };

  return {
    typeDefs: readSdl('./export.admin.graphql', import.meta.url),
    resolvers,
    exporting: (makeEdit) =>
      exclusively(async () => {
        const edit = await makeEdit();
        if (edit && exporter.enabled && !exporter.excludes(edit)) {
          await write([edit], 'The edit is saved and in force, but was not exported');
        }
        return edit;
      }),
  };
}
