const NOT_ASCII = /[^ -~\s]/;
/** Only these scripts: elsewhere a mark makes another letter, as in Cyrillic `й` or Japanese `が`. */
const ACCENTS = /(?<=[\p{Script=Latin}\p{Script=Greek}])\p{M}+/gu;
/** Trade marks, soft hyphens and joiners, which a shopper never types. */
const UNTYPED = /[™®©℠\p{Cf}]/gu;
/** `1½` would otherwise unfold to `11⁄2`. */
const FRACTION = /(?<=\d) ?(?=[¼-¾⅐-⅞])/g;

/** Letters and signs that Unicode does not take apart. */
const PLAIN_FORMS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ı: 'i',
  ς: 'σ',
  ё: 'е',
  '×': 'x',
  '⁄': '/',
  '’': "'",
  '′': "'",
  '”': '"',
};
const HAS_PLAIN_FORM = new RegExp(`[${Object.keys(PLAIN_FORMS).join('')}]`, 'g');

/** Lower case without accents, so that `Crème`, `Straße` and `huśtawka` can be typed on any keyboard. */
export function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return text
    .replace(UNTYPED, '')
    .replace(FRACTION, '-')
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .normalize('NFC')
    .replace(HAS_PLAIN_FORM, (letter) => PLAIN_FORMS[letter] ?? letter);
}

/** A SKU or model number, however it is punctuated: `TS-16.07` gives `ts1607`. */
export function foldCode(text: string): string {
  return fold(text).replace(/[^\p{L}\p{N}]+/gu, '');
}

/** Words for a URL: `Crème Brûlée` gives `creme-brulee`. */
export function slugOf(text: string): string {
  return (fold(text).match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join('-');
}
