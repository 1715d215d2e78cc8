/** Undefined while what it describes is changing. */
export type VersionPart = () => string | number | undefined;

/**
 * Names the state behind this process's public answers. While it stays the same, so do they. Processes in the
 * same state give the same name, so it can be compared across replicas.
 */
export class DataVersion {
  readonly #parts: VersionPart[] = [];

  /** The change log and the configuration are parts already. Add whatever else changes answers, such as the clock. */
  add(part: VersionPart): void {
    this.#parts.push(part);
  }

  current(): string | undefined {
    let version = '';
    for (const part of this.#parts) {
      const value = part();
      if (value === undefined) return undefined;
      version += `${value}.`;
    }
    return version;
  }
}
