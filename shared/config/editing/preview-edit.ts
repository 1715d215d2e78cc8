import type { Configuration } from '../configuration.js';
import type { AnyEditableSection } from '../editable.js';
import { nextChangeTime } from '../entries/entry-table.js';
import { idInList } from '../entries/identity.js';
import { parseDraft } from './draft.js';

export type ProposedEdit =
  | { readonly kind: 'put'; readonly id: string | undefined; readonly value: unknown }
  | { readonly kind: 'delete' | 'revert'; readonly id: string };

export interface EditPreview {
  readonly after: Configuration;
  /** Of the entry afterwards. Undefined when it is gone. */
  readonly id: string | undefined;
}

/** The configuration as an edit would leave it. It refuses a malformed entry as saving does, and saves nothing. */
export function previewEdit(
  config: Configuration,
  section: AnyEditableSection,
  edit: ProposedEdit,
): EditPreview {
  const { stored } = config.entrySet;
  const formerId = edit.kind === 'put' ? (edit.id ?? idInList(edit.value)) : edit.id;
  const replaced = stored.find((it) => it.section === section.key && it.id === formerId);
  const next =
    edit.kind === 'put'
      ? parseDraft(section, edit, replaced, config.source.env)
      : edit.kind === 'revert' && replaced?.source
        ? { id: formerId, written: replaced.source.written }
        : undefined;

  const others = stored.filter((it) => it !== replaced && (it.section !== section.key || it.id !== next?.id));
  if (!next) return { after: config.assuming(others), id: undefined };
  const changedAt = nextChangeTime(stored);
  const position = replaced?.position ?? changedAt;
  const entry = {
    ...next,
    section: section.key,
    position,
    changedAt,
    changedBy: undefined,
    source: undefined,
  };
  return { after: config.assuming([...others, entry]), id: next.id };
}
