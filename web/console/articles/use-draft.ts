import { useState } from 'react';
import { onKeyChange } from '../api/admin-key';
import { guardUnsavedWork } from '../ui/unsaved-work';

/** What was typed and is not saved. */
export interface Draft {
  /** The article's version when typing began. */
  readonly version: number;
  readonly attributes: Readonly<Record<string, unknown>>;
  readonly views?: readonly string[];
}

/** A draft survives navigation within the console, and the browser confirms before unloading one. */
const drafts = new Map<string, Draft>();
guardUnsavedWork(() => drafts.size > 0);
onKeyChange(() => drafts.clear());

export function useDraft(key: string): [Draft | undefined, (draft: Draft | undefined) => void] {
  const [draft, setDraft] = useState(drafts.get(key));
  return [
    draft,
    (next) => {
      if (next) drafts.set(key, next);
      else drafts.delete(key);
      setDraft(next);
    },
  ];
}
