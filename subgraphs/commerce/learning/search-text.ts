import { fold } from '../../../shared/search/text/fold.js';

const MAX_LENGTH = 100;
const MAIL_ADDRESS = /\S@\S/;
/** A slash counts only after an area code, since `10/100/1000` is a network's speed. */
const PHONE_OR_CARD_NUMBER = /(?:\p{Nd}[\s().\p{Pd}]*){9}|(?:\b0|\+)[\d ()]{2,9}\/(?:[ -]?\d){6}/u;
/** A number keeps the signs that give it its value: `.5`, `1/2`, `1.2` and `5'` are not `5`, `1 2` or `5"`. */
const SUBJECT_WORD = /(?:[\p{L}\p{M}\p{N}+#]|(?<=\d)[.,/](?=\d)|(?<=^|[\s(])\.(?=\d)|(?<=\d)'(?!['s]))+/gu;
const PICTURE_OR_DIRECTION = /(?!°)[\p{So}\p{Emoji_Modifier}\p{Bidi_Control}]/gu;

/** A search as it is counted and shown: in lower case, with single spaces. */
export function tidyText(typed: string): string {
  return typed
    .replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ')
    .trim()
    .toLowerCase();
}

/** False for what looks like personal data. A long number that a product has is a barcode. */
export function mayStore(text: string, isInCatalog = false): boolean {
  if (text.length > MAX_LENGTH) return false;
  // An input method may give a full-width `＠`, and pasted text may hold invisible marks.
  const folded = fold(text);
  return !MAIL_ADDRESS.test(folded) && (isInCatalog || !PHONE_OR_CARD_NUMBER.test(folded));
}

/** Searches that differ only in case, accents or punctuation share what is learnt. Stored rows are keyed by this. */
export function subjectOf(text: string): string {
  return (fold(text).match(SUBJECT_WORD) ?? []).join(' ').slice(0, 2 * MAX_LENGTH);
}

/** A search as it is suggested. The first sender's spelling stands for all, so it must not bring in emoji or turn the text round. */
export const labelOf = (text: string): string => tidyText(text.replace(PICTURE_OR_DIRECTION, ' '));
