import { isObject } from '../../is-object.js';
import { readCurrency } from '../../money.js';
import { attachDocument } from '../documents/attach-document.js';
import type { Warn } from '../errors.js';
import { asFeedError, describeValue, FeedError } from '../errors.js';
import { poolName } from '../inventory.js';
import { inMebibytes, LIMITS } from '../limits.js';
import { NormalizeContext } from '../normalize/context.js';
import { applyEdit, isStockCount } from '../patch/apply.js';
import { type MergeRules, mergeIntoVariant, mergeProduct } from '../patch/merge.js';
import { type Operation, parseOperation, type Replacement } from '../patch/operation.js';
import { recordPath, type Target } from '../patch/path.js';
import type { PrivacySetting } from '../privacy.js';
import type { Attributes, CatalogKind, CatalogRecord } from '../record.js';
import type { Diagnostics, FeedLocation, SampleProduct } from '../report.js';
import { type DraftGeneration, type SerializedRecord, serializeRecord } from '../storage/draft.js';
import { type Place, VariantFinder } from './variant-finder.js';

/** An operation whose path is parsed, waiting in a batch to be validated and applied. */
export interface PendingOperation {
  readonly location: FeedLocation;
  readonly target: Target;
  readonly operation: unknown;
  readonly merge?: MergeRules;
}

export interface ImportRules {
  readonly full: boolean;
  /** The folder of the PDFs that `@import` names. */
  readonly documentFolder?: string;
  /** Whether shoppers would see a product in any view. */
  readonly isVisible?: (record: CatalogRecord) => boolean;
  /** A product as shoppers see it, unless they cannot. */
  readonly preview?: (id: string, record: CatalogRecord) => SampleProduct | undefined;
  readonly privacyOf?: PrivacySetting;
  /** That of the default channel. */
  readonly currency?: string;
}

/** Records as a batch has left them. Undefined is one that it removed. */
type Records = Map<string, CatalogRecord | undefined>;

const MAX_SAMPLES = 3;
/** A feed of hidden products is not searched to its end for a sample. */
const MAX_PREVIEWS = 1000;

const hasPrice = ({ price, sale_price, original_price }: Attributes): boolean =>
  (price ?? sale_price ?? original_price) !== undefined;

/** Whether the record, or any variant or view of it, passes the test. */
function anywhere(level: CatalogRecord | undefined, test: (attributes: Attributes) => boolean): boolean {
  if (level?.attributes && test(level.attributes)) return true;
  const parts = [...Object.values(level?.variants ?? {}), ...Object.values(level?.views ?? {})];
  return parts.some((part) => anywhere(part, test));
}

/** Warns of variants that have no price of their own, nor one from their product or a view. */
function checkVariantPrices(id: string, { attributes, variants, views }: CatalogRecord, warn: Warn): void {
  if (views || (attributes && hasPrice(attributes))) return;
  for (const [variantId, variant] of Object.entries(variants ?? {})) {
    if (!hasPrice(variant.attributes ?? {})) warn('UNPRICED_VARIANT', `${variantId} of ${id}`);
  }
}

/** Warns of a missing title, price or url, and of an unknown currency. */
function checkCompleteness(kind: CatalogKind, id: string, record: CatalogRecord, warn: Warn): void {
  if (!anywhere(record, ({ title }) => title !== undefined)) warn('MISSING_TITLE', id);
  if (kind === 'articles') return;
  if (!anywhere(record, hasPrice)) warn('MISSING_PRICE', id);
  else checkVariantPrices(id, record, warn);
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
  readonly samples = new Map<string, SampleProduct>();
  readonly context: NormalizeContext;
  /** For operations whose names are final: those that `export` wrote, and those made from a table. */
  readonly #withoutRename: NormalizeContext;
  #finder: VariantFinder | undefined;
  #previews = 0;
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
    this.context = context;
    this.#withoutRename = new NormalizeContext(
      context.kind,
      { ...context.settings, rename: {} },
      context.warn,
    );
    this.#diagnostics = diagnostics;
    this.#rules = rules;
  }

  /** Applies a batch in order, with one read and one write. */
  async apply(batch: readonly PendingOperation[]): Promise<void> {
    const edited = batch
      .filter(({ target, merge }) => merge || target.shape !== 'record')
      .map(({ target }) => target.id);
    const stored = await this.draft.read([...new Set(edited)]);
    const records: Records = new Map();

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
        } else if (pending.merge?.supplement && operation.record) {
          records.set(id, pending.merge.supplement(this.#toSupplement(id, stored), operation.record));
        } else if (pending.merge && operation.record) {
          await this.#merge(id, operation.record, pending.merge, stored, records);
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

  /** Call between files: the next may name variants that this one added. */
  forgetVariants(): void {
    this.#finder = undefined;
  }

  /** A full feed must have given the product itself, in an earlier file. */
  #toSupplement(id: string, stored: Records): CatalogRecord {
    const product = this.#rules.full && !this.draft.has(id) ? undefined : stored.get(id);
    if (product) return product;
    const fix = 'Send the file of products first, in the same import.';
    throw new FeedError('MISSING_PARENT', `There is no product ${describeValue(id)} to add these to. ${fix}`);
  }

  async #merge(
    id: string,
    given: CatalogRecord,
    rules: MergeRules,
    stored: Records,
    records: Records,
  ): Promise<void> {
    const { warn } = this.context;
    const current = (of: string) => (records.has(of) ? records : stored).get(of);
    this.#finder ??= new VariantFinder(this.draft);
    const places: Place[] = rules.lookUp ? await this.#finder.find(id, current(id), rules.lookUp) : [{ id }];
    if (places.length === 0 && rules.mustExist) {
      const fix = 'Correct or delete the row. A new product needs title and price columns.';
      throw new FeedError(
        'MISSING_PARENT',
        `No product or variant has the id or SKU ${describeValue(id)}. ${fix}`,
      );
    }
    if (places.length > 1) warn('SHARED_SKU', rules.lookUp?.sku ?? id);
    for (const { id: productId, variantId } of places.length > 0 ? places : [{ id }]) {
      if (!stored.has(productId)) stored.set(productId, (await this.draft.read([productId])).get(productId));
      const before = current(productId);
      let record = given;
      if (before && variantId !== undefined)
        record = mergeIntoVariant(before, variantId, given.attributes ?? {}, rules, warn);
      else if (before) record = mergeProduct(productId, before, given, rules, warn);
      if (!rules.mustExist) this.#checkRecord(productId, record, false);
      if (rules.mustExist && given.attributes?.inventory !== undefined)
        this.#recount(productId, variantId, record);
      records.set(productId, record);
    }
  }

  /** A row of a stock list is a fresh count, even at the old figure. A product's count is also that of its only variant. */
  #recount(id: string, variantId: string | undefined, { variants = {} }: CatalogRecord): void {
    const variantIds = Object.keys(variants);
    this.draft.recount(id, poolName(undefined, variantId));
    if (variantIds.length === 1) this.draft.recount(id, poolName(undefined, variantIds[0]));
  }

  #parse({ operation: raw, target }: PendingOperation): Operation {
    const operation = parseOperation(
      raw,
      target,
      isObject(raw) && raw.rename === false ? this.#withoutRename : this.context,
    );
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
    const { kind, warn } = this.context;
    if (isRepeated && this.#rules.full) warn('DUPLICATE_ID', id);
    checkCompleteness(kind, id, record, warn);
    if (kind === 'products') this.anyVisible ||= this.#rules.isVisible?.(record);
  }

  #serialize(id: string, record: CatalogRecord): SerializedRecord {
    const serialized = serializeRecord(record);
    const isSampled =
      this.samples.has(id) || (this.samples.size < MAX_SAMPLES && this.#previews++ < MAX_PREVIEWS);
    if (isSampled && this.context.kind === 'products') {
      const sample = this.#rules.preview?.(id, record);
      if (sample) this.samples.set(id, sample);
      else this.samples.delete(id);
    }
    if (serialized.json.length <= LIMITS.recordLength) return serialized;
    const path = recordPath(this.context.kind, id);
    throw new FeedError('LIMIT_EXCEEDED', `${path} would grow past ${inMebibytes(LIMITS.recordLength)}.`);
  }
}
