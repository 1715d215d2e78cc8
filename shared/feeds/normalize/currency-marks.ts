import { exponentOf, isCurrency } from '../../money.js';

/** What a price says of its currency. */
export interface CurrencyMark {
  /** The ISO 4217 codes that it may stand for. Empty when they are too many to tell, as for `$`. */
  readonly codes: readonly string[];
  /** Set for a code or an abbreviation that names one currency. A bare sign leaves that to the channel. */
  readonly code?: string;
}

const ABBREVIATIONS: Readonly<Record<string, string>> = {
  AUD: 'a$ au$',
  BGN: 'лв',
  BRL: 'r$',
  CAD: 'ca$',
  CHF: 'sfr',
  CZK: 'kč',
  EUR: 'euro euros',
  HKD: 'hk$',
  HUF: 'ft',
  IDR: 'rp',
  JPY: '円',
  KRW: '원',
  KZT: 'тг',
  MYR: 'rm',
  NZD: 'nz$',
  PEN: 's/',
  PLN: 'zł',
  RON: 'lei',
  RUB: 'руб р рублей',
  THB: 'บาท',
  TRY: 'tl',
  UAH: 'грн',
  USD: 'us$',
  VND: 'đ vnđ',
};

const SIGNS: Readonly<Record<string, string>> = {
  $: 'USD CAD AUD NZD MXN ARS CLP COP SGD HKD TWD BRL UYU DOP JMD',
  '€': 'EUR',
  '£': 'GBP EGP',
  '¥': 'JPY CNY',
  '￥': 'JPY CNY',
  元: 'CNY TWD',
  '₩': 'KRW',
  '₫': 'VND',
  '₽': 'RUB',
  '₹': 'INR',
  '₺': 'TRY',
  '₴': 'UAH',
  kr: 'SEK NOK DKK ISK',
  fr: 'CHF XOF XAF',
  rs: 'INR PKR LKR NPR',
};

const MARKS = new Map<string, CurrencyMark>([
  ...Object.entries(SIGNS).map(([sign, codes]) => [sign, { codes: codes.split(' ') }] as const),
  ...Object.entries(ABBREVIATIONS).flatMap(([code, words]) =>
    words.split(' ').map((word) => [word, { codes: [code], code }] as const),
  ),
]);

/** ISO 4217 gives these two decimals, but prices in them are written without. */
const WHOLE_BY_CUSTOM = new Set(['IDR', 'HUF', 'COP', 'IRR', 'UZS', 'LAK', 'MMK']);

/** Where these are at home, a point never groups thousands. */
const WITH_DECIMAL_POINT = new Set('USD GBP AUD NZD CAD CHF CNY HKD SGD INR MXN MYR THB PHP ILS'.split(' '));

/** Reads `USD`, `€` or `руб.`. Anything else gives undefined. */
export function readCurrencyMark(text: string): CurrencyMark | undefined {
  const code = text.toUpperCase();
  if (isCurrency(code)) return { codes: [code], code };
  const known = MARKS.get(text.toLowerCase().replace(/\.$/, ''));
  return known ?? (/^[A-Z]{0,2}\p{Sc}$/u.test(text) ? { codes: [] } : undefined);
}

/** How many decimals prices in the currency have, if the mark tells. */
export function decimalsOf({ codes }: CurrencyMark): number | undefined {
  const counts = new Set(codes.map((code) => (WHOLE_BY_CUSTOM.has(code) ? 0 : exponentOf(code))));
  return counts.size === 1 ? [...counts][0] : undefined;
}

export const hasDecimalPoint = ({ codes }: CurrencyMark): boolean =>
  codes.some((code) => WITH_DECIMAL_POINT.has(code));

export function canBeSameCurrency(a: CurrencyMark, b: CurrencyMark): boolean {
  const isOpen = ({ codes }: CurrencyMark) => codes.length === 0;
  const isDollarBesideCode = (x: CurrencyMark, y: CurrencyMark) =>
    x.codes.includes('USD') && !x.code && y.code?.endsWith('D');
  if (isOpen(a) || isOpen(b) || isDollarBesideCode(a, b) || isDollarBesideCode(b, a)) return true;
  return a.codes.some((code) => b.codes.includes(code));
}
