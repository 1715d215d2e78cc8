import { useSyncExternalStore } from 'react';
import { onKeyChange } from '../../api/admin-key';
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

export const addChange = (change: Change): void => updateUnsaved({ changes: [...unsaved.changes, change] });

export const dropChanges = (dropped: readonly Change[]): void =>
  updateUnsaved({ changes: unsaved.changes.filter((it) => !dropped.includes(it)) });

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const useUnsaved = (): Unsaved => useSyncExternalStore(subscribe, () => unsaved);

onKeyChange(() => updateUnsaved(NONE));
addEventListener('beforeunload', (event) => unsaved.changes.length > 0 && event.preventDefault());
