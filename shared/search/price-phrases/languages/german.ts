import { counting, multiples, type NumberWord, type PhraseVocabulary, sums } from '../vocabulary.js';

const ONES = counting('ein, zwei, drei, vier, fünf, sechs, sieben, acht, neun', 1);
const TENS = counting('zwanzig, dreißig, vierzig, fünfzig, sechzig, siebzig, achtzig, neunzig', 20, 10);
const BELOW_HUNDRED = [
  ...ONES,
  ...counting('zehn, elf, zwölf, dreizehn, vierzehn, fünfzehn, sechzehn, siebzehn, achtzehn, neunzehn', 10),
  ...TENS,
  ...sums(TENS, ONES, (ten, one) => `${one}und${ten}`),
];
const HUNDREDS: NumberWord[] = [['hundert', 100], ...multiples(ONES, 'hundert', 100)];
const THOUSANDS: NumberWord[] = [['tausend', 1000], ...multiples(BELOW_HUNDRED, 'tausend', 1000)];

export const german: PhraseVocabulary = {
  atMost: {
    before: `unter, bis, bis zu, bis maximal, bis max, weniger als, billiger als, günstiger als, höchstens,
      maximal, nicht mehr als, nicht über, nicht teurer als`,
    weakBefore: 'max, max., budget',
    after: 'oder weniger, oder günstiger, oder billiger',
    weakAfter: 'und weniger, und darunter, maximal, max',
  },
  atLeast: {
    before: 'über, ueber, mehr als, teurer als, mindestens, nicht unter, nicht weniger als',
    weakBefore: 'ab, min, min., mind.',
    after: 'oder mehr',
    weakAfter: 'und mehr, und darüber, aufwärts',
  },
  between: 'zwischen',
  from: 'von, ab',
  to: 'bis, bis zu',
  and: 'und',
  but: 'aber',
  roughly: 'etwa, ungefähr, circa, ca, ca., rund',
  price: 'preis, zum preis, im preis, preislich, kostet',
  leadIns: 'für, und',
  leadOuts: 'preisklasse',

  numbers: [
    ...BELOW_HUNDRED,
    ...HUNDREDS,
    ...THOUSANDS,
    ...sums(HUNDREDS, BELOW_HUNDRED),
    ...sums(THOUSANDS, HUNDREDS),
  ],
  scales: { hundert: 100, tausend: 1e3, million: 1e6, millionen: 1e6 },
  articles: 'einem, einen, einer',
  decimalPoint: 'komma',
  spacesGroupThousands: true,

  currencies: { dollar: 'dollar, dollars', CHF: 'franken, fr' },
  pounds: 'pfund',
  cents: 'cent, cents, rappen',

  units: `zoll, meter, liter, gramm, kilo, watt, volt, grad, prozent, jahre, jahren, monate, monaten, stück,
    teilig, personen`,
  qualifiers: 'rabatt',
  continuations: 'für, mit, ohne, und, aber, aus, von, in, im, größe, damen, herren, schwarz, weiß',
  measures: `größe, größen, groesse, gr, gr., alter, breite, höhe, länge, tiefe, gewicht, durchmesser,
    belastbar, klasse, baujahr, zahlen`,
  notMeasures: 'große größen',
  children: 'kind, kinder, baby, babys, jungen, mädchen',
  adults: 'frauen, männer, damen, herren, senioren, erwachsene',
  animals: 'hund, hunde, katzen',
  names: 'air max, pro max',
};
