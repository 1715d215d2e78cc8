import { readCurrency } from '../../money.js';
import { attachDocument } from '../documents/attach-document.js';
import type { Warn } from '../errors.js';
import { asFeedError, FeedError } from '../errors.js';
import { poolName } from '../inventory.js';
import { inMebibytes, LIMITS } from '../limits.js';
import type { NormalizeContext } from '../normalize/context.js';
import { applyEdit, isStockCount } from '../patch/apply.js';
import { type Operation, parseOperation, type Replacement } from '../patch/operation.js';
import { recordPath, type Target } from '../patch/path.js';
import type { Attributes, CatalogKind, CatalogRecord } from '../record.js';
import type { Diagnostics, FeedLocation } from '../report.js';
import type { DraftGeneration, SerializedRecord } from '../storage/draft.js';

/** An operation whose path is parsed, waiting in a batch to be validated and applied. */
export interface PendingOperation {
  readonly location: FeedLocation;
  readonly target: Target;
  readonly operation: unknown;
}

export interface ImportRules {
  readonly full: boolean;
  /** The folder of the PDFs that `@import` names. */
  readonly documentFolder?: string;
  /** Whether shoppers would see a product in any view. */
  readonly isVisible?: (record: CatalogRecord) => boolean;
}

const hasPrice = ({ price, sale_price, original_price }: Attributes): boolean =>
  (price ?? sale_price ?? original_price) !== undefined;

/** Whether the record, or any variant or view of it, passes the test. */
function anywhere(level: CatalogRecord | undefined, test: (attributes: Attributes) => boolean): boolean {
  if (level?.attributes && test(level.attributes)) return true;
  const parts = [...Object.values(level?.variants ?? {}), ...Object.values(level?.views ?? {})];
  return parts.some((part) => anywhere(part, test));
}

/** Warns of a missing title, price or url, and of an unknown currency. */
function checkCompleteness(kind: CatalogKind, id: string, record: CatalogRecord, warn: Warn): void {
  if (!anywhere(record, ({ title }) => title !== undefined)) warn('MISSING_TITLE', id);
  if (kind === 'articles') return;
  if (!anywhere(record, hasPrice)) warn('MISSING_PRICE', id);
  const levels = [record, ...Object.values(record.views ?? {})];
  if (levels.some(({ attributes }) => readCurrency(attributes?.currency) === null))
    warn('UNKNOWN_CURRENCY', id);
  if (record.attributes?.url === undefined && !anywhere(record, ({ url }) => url !== undefined))
    warn('MISSING_URL', id);
}

/** Applies one feed's operations to the draft generation of one catalog. */
export class CatalogImport {
  readonly draft: DraftGeneration;
  applied = 0;
  /** Undefined until the feed gives a whole product. */
  anyVisible: boolean | undefined;
  readonly #context: NormalizeContext;
  readonly #diagnostics: Diagnostics;
  readonly #rules: ImportRules;
  readonly #failedDocuments = new Map<string, unknown>();

  constructor(
    draft: DraftGeneration,
    context: NormalizeContext,
    diagnostics: Diagnostics,
    rules: ImportRules,
  ) {
    this.draft = draft;
    this.#context = context;
    this.#diagnostics = diagnostics;
    this.#rules = rules;
  }

  /** Applies a batch in order, with one read and one write. */
  async apply(batch: readonly PendingOperation[]): Promise<void> {
    const edited = batch.filter(({ target }) => target.shape !== 'record').map(({ target }) => target.id);
    const stored = await this.draft.read([...new Set(edited)]);
    const records = new Map<string, CatalogRecord | undefined>();

    for (const pending of batch) {
      const { id } = pending.target;
      this.#diagnostics.location = pending.location;
      try {
        const operation = this.#parse(pending);
        if ('members' in operation) {
          // The record's `add` failed on its PDF, so the patches that follow it fail too.
          if (this.#failedDocuments.has(id)) throw this.#failedDocuments.get(id);
          const record = records.has(id) ? records.get(id) : stored.get(id);
          applyEdit(record, operation);
          if (isStockCount(operation))
            this.draft.recount(id, poolName(operation.target.view, operation.target.variant));
          records.set(id, record);
        } else {
          const record = operation.document ? await this.#withDocument(operation) : operation.record;
          if (record) this.#checkRecord(id, record, records.has(id) || this.draft.has(id));
          records.set(id, record);
          this.#failedDocuments.delete(id);
        }
        this.applied++;
      } catch (error) {
        this.#diagnostics.reject(asFeedError(error));
        this.draft.keep(id);
      }
    }
    await this.draft.write(
      new Map([...records].map(([id, record]) => [id, record && this.#serialize(id, record)])),
    );
  }

  #parse({ operation: raw, target }: PendingOperation): Operation {
    const operation = parseOperation(raw, target, this.#context);
    if (!this.#rules.full || ('record' in operation && operation.record)) return operation;
    throw new FeedError(
      'INVALID_OPERATION',
      'A full feed holds only "add" of whole records. Send this in a delta.',
    );
  }

  async #withDocument({ target, record = {}, document = '' }: Replacement): Promise<CatalogRecord> {
    const { documentFolder } = this.#rules;
    if (documentFolder === undefined) {
      this.#diagnostics.warn('DOCUMENT_NOT_READ', document);
      return record;
    }
    return attachDocument(record, documentFolder, document).catch((error) => {
      this.#failedDocuments.set(target.id, error);
      throw error;
    });
  }

  #checkRecord(id: string, record: CatalogRecord, isRepeated: boolean): void {
    const { kind, warn } = this.#context;
    if (isRepeated && this.#rules.full) warn('DUPLICATE_ID', id);
    checkCompleteness(kind, id, record, warn);
    if (kind === 'products') this.anyVisible ||= this.#rules.isVisible?.(record);
  }

  #serialize(id: string, record: CatalogRecord): SerializedRecord {
    const json = JSON.stringify(record);
    if (json.length <= LIMITS.recordLength) return { record, json };
    const path = recordPath(this.#context.kind, id);
    throw new FeedError('LIMIT_EXCEEDED', `${path} would grow past ${inMebibytes(LIMITS.recordLength)}.`);
  }
}
