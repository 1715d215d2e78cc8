import { decodeHTML } from 'entities';
import { fold, foldCode } from './fold.js';

/** Scripts written without spaces. Each character is a word, and a query finds them by adjacent pairs. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}`;
/** A mixed number such as `1-1/2` is one word. */
const NUMBER = String.raw`\d{1,3}-(?:1\/2|[13]\/4|[1357]\/8|\d\d?\/(?:16|32|64))(?!\d)|\d+(?:[./]\d+)?`;
const WORD = new RegExp(String.raw`${NUMBER}|[${UNSPACED}]|(?:(?![${UNSPACED}])[\p{L}\p{M}])+|\p{N}+`, 'gu');
/** The same for ASCII text, which most is, at a fraction of the cost. */
const ASCII_WORD = new RegExp(`${NUMBER}|[a-z]+`, 'g');
const NOT_ASCII = /[^ -~\s]/;
const UNSPACED_WORD = new RegExp(`^[${UNSPACED}]`, 'u');

const MAX_WORD_LENGTH = 64;

function spellOutSigns(text: string): string {
  if (!/['"]|\d,\d|\.\d/.test(text)) return text;
  return text
    .replace(/(?<=^|[\s(]|[\d\s]x)\.(?=\d)/g, '0.')
    .replace(/(?<=\d)(?:"|'')/g, 'inch ')
    .replace(/(?<=\d)'(?!s)/g, 'ft ')
    .replace(/'(?=[st]\b)/g, '')
    .replace(/(?<=\d),(?=\d{3}(?!\d))/g, '')
    .replace(/(?<=\d),(?=\d\d?(?![\d,]))/g, '.');
}

/** `F/UTP` and `W/m` stay as they are. */
function spellOutPrepositions(text: string): string {
  if (!text.includes('/')) return text;
  return text
    .replace(/(?<=^|[\s(])w\/o(?![a-z])/g, 'without')
    .replace(/(?<=^|[\s(])w\/(?=$|\s|[a-z]{3})/g, 'with ')
    .replace(/(?<=^|[\s(])f\/(?=$|\s)/g, 'for ');
}

/** The folded words of a text. Letters and digits part: `12V T-Shirt` gives `12`, `v`, `t`, `shirt`. */
export function wordsOf(text: string): string[] {
  const plain = spellOutSigns(spellOutPrepositions(fold(text)));
  const words = plain.match(NOT_ASCII.test(plain) ? WORD : ASCII_WORD) ?? [];
  if (words.every((word) => word.length <= MAX_WORD_LENGTH)) return words;
  return words.map((word) => word.slice(0, MAX_WORD_LENGTH));
}

export const isUnspaced = (word: string): boolean => UNSPACED_WORD.test(word);

export const isNumber = (word: string): boolean => /^\d/.test(word);

/** Words that can be stemmed and misspelt. */
export const isSpelled = (word: string): boolean => /^[\p{L}\p{M}]+$/u.test(word) && !isUnspaced(word);

/** Model numbers whose digits are punctuated, in the form that is typed without: `KX-44.10` gives `kx4410`. */
export function modelNumbersIn(text: string): string[] {
  if (!/\d[-./]\d/.test(text)) return [];
  return text
    .split(/\s+/)
    .filter((chunk) => chunk.length <= MAX_WORD_LENGTH && /\d[-./]\d/.test(chunk))
    .map(foldCode)
    .filter((code) => code.length >= 5);
}

/** What a reader sees of a text that may be HTML. */
export function withoutMarkup(text: string): string {
  if (!/[<&]/.test(text)) return text;
  const visible = text
    .replace(/<(script|style)\b[\s\S]*?(?:<\/\1\s*>|$)|<!--[\s\S]*?(?:-->|$)/gi, ' ')
    .replace(/<\/?(?:a|b|i|u|em|strong|span)(?:\s[^<>]*)?>/gi, '')
    .replace(/<\/?[a-z][^<>]*>/gi, ' ');
  return decodeHTML(visible);
}
