import { useSyncExternalStore } from 'react';
import { onKeyChange } from '../../api/admin-key';
import { guardUnsavedWork } from '../../ui/unsaved-work';
import type { Change } from './drafts';

export interface Unsaved {
  readonly changes: readonly Change[];
  /** Whether each change holds only in the channel that it was made in. */
  readonly perChannel: boolean;
}

const NONE: Unsaved = { changes: [], perChannel: false };

// Module state, so that changes survive navigating to a product or another section.
let unsaved = NONE;
const listeners = new Set<() => void>();

export function updateUnsaved(update: Partial<Unsaved>): void {
  unsaved = { ...unsaved, ...update };
  for (const listener of listeners) listener();
}

/** A product that is moved step by step makes one change. */
export function addChange(change: Change): void {
  const last = unsaved.changes.at(-1);
  const lockOf = (it?: Change) => it?.action.kind === 'lock' && JSON.stringify([it.product.id, it.context]);
  const isMovedAgain = lockOf(change) !== false && lockOf(change) === lockOf(last);
  updateUnsaved({ changes: [...(isMovedAgain ? unsaved.changes.slice(0, -1) : unsaved.changes), change] });
}

export const dropChanges = (dropped: readonly Change[]): void =>
  updateUnsaved({ changes: unsaved.changes.filter((it) => !dropped.includes(it)) });

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useUnsaved = (): Unsaved => useSyncExternalStore(subscribe, () => unsaved);

onKeyChange(() => updateUnsaved(NONE));
guardUnsavedWork(() => unsaved.changes.length > 0);
