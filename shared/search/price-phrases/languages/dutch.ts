import { counting, multiples, type NumberWord, type PhraseVocabulary, sums } from '../vocabulary.js';

const ONES = counting('een, twee, drie, vier, vijf, zes, zeven, acht, negen', 1);
const TEENS = counting(
  'elf, twaalf, dertien, veertien, vijftien, zestien, zeventien, achttien, negentien',
  11,
);
const TENS = counting('twintig, dertig, veertig, vijftig, zestig, zeventig, tachtig, negentig', 20, 10);
const BELOW_HUNDRED: NumberWord[] = [
  ...ONES,
  ['tien', 10],
  ...TEENS,
  ...TENS,
  ...sums(TENS, ONES, (ten, one) => `${one}en${ten}`),
];
const HUNDREDS: NumberWord[] = [['honderd', 100], ...multiples([...ONES, ...TEENS], 'honderd', 100)];

export const dutch: PhraseVocabulary = {
  atMost: {
    before: `onder, onder de, beneden de, tot, tot en met, tot maximaal, minder dan, lager dan, goedkoper dan,
      hoogstens, hooguit, maximaal, niet meer dan, niet duurder dan, niet boven de`,
    weakBefore: 'max, max., budget',
    after: 'of minder, of goedkoper',
    weakAfter: 'of lager, en lager, en minder, maximaal, max',
  },
  atLeast: {
    before: `boven, boven de, meer dan, hoger dan, duurder dan, minstens, minimaal, ten minste, tenminste,
      niet minder dan, niet onder de`,
    weakBefore: 'vanaf, min, min.',
    after: 'of meer',
    weakAfter: 'of hoger, en hoger, en meer',
  },
  between: 'tussen, tussen de',
  from: 'van, vanaf',
  to: 'tot, tot en met, t/m, à',
  and: 'en, en de',
  but: 'maar',
  roughly: 'ongeveer, rond, rond de, circa, ca, ca.',
  price: 'prijs, prijsklasse, kost',
  leadIns: 'voor, van, en',
  leadOuts: 'prijsklasse',

  numbers: [
    ...BELOW_HUNDRED,
    ...HUNDREDS,
    ...sums(HUNDREDS, BELOW_HUNDRED),
    ...multiples(BELOW_HUNDRED, 'duizend', 1000),
  ],
  scales: { honderd: 100, duizend: 1e3, miljoen: 1e6 },
  articles: '',
  decimalPoint: 'komma',
  spacesGroupThousands: true,

  currencies: { dollar: 'dollar, dollars', EUR: "euro's" },
  pounds: 'pond',
  cents: 'cent, cents, centen',

  units: 'inch, meter, liter, gram, kilo, watt, volt, graden, procent, jaar, maanden, stuks, personen',
  qualifiers: 'korting',
  continuations: 'voor, met, zonder, en, maar, van, in, maat, dames, heren, zwart, wit',
  measures: 'maat, maten, leeftijd, breedte, hoogte, lengte, diepte, gewicht, diameter, groep, tellen',
  notMeasures: 'grote maten, grote maat',
  children: 'kind, kinderen, baby, peuters, jongens, meisjes',
  adults: 'vrouwen, mannen, dames, heren, senioren, volwassenen',
  animals: 'hond, honden, katten',
  names: 'air max, pro max',
};
