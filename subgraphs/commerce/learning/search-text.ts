import { fold } from '../../../shared/search/text/fold.js';

const MAX_LENGTH = 100;
const MAIL_ADDRESS = /\S@\S/;
const PHONE_OR_CARD_NUMBER = /(?:\d[\s().-]*){9}/;

/** A search as it is counted and shown: in lower case, with single spaces. */
export function tidyText(typed: string): string {
  return typed
    .replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ')
    .trim()
    .toLowerCase();
}

/** False for what looks like personal data. A long number that a product has is a barcode. */
export function mayStore(text: string, isInCatalog = false): boolean {
  if (text.length > MAX_LENGTH || MAIL_ADDRESS.test(text)) return false;
  return isInCatalog || !PHONE_OR_CARD_NUMBER.test(text);
}

/** Searches that differ only in case, accents or punctuation share what is learnt. Stored rows are keyed by this. */
export function subjectOf(text: string): string {
  return (fold(text).match(/[\p{L}\p{M}\p{N}+#]+/gu) ?? []).join(' ').slice(0, 2 * MAX_LENGTH);
}
