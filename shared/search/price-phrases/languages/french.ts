import { counting, type PhraseVocabulary, sums } from '../vocabulary.js';

const TEENS = counting('dix, onze, douze, treize, quatorze, quinze, seize, dix sept, dix huit, dix neuf', 10);
const SCORES = counting('soixante, quatre vingt', 60, 20);

export const french: PhraseVocabulary = {
  atMost: {
    before: `moins de, moins d', moins que, moins cher que, en dessous de, au dessous de, sous, sous les,
      jusqu'à, inférieur à, au plus, au maximum, pas plus de, pas plus cher que`,
    weakBefore: 'max, maxi, maximum, budget, budget de',
    after: 'ou moins',
    weakAfter: 'et moins, max, maxi, maximum, au maximum, au plus',
  },
  atLeast: {
    before: `plus de, plus d', plus que, plus cher que, au dessus de, supérieur à, au moins, au minimum,
      pas moins de`,
    weakBefore: 'à partir de, dès, min, minimum',
    after: 'ou plus',
    weakAfter: 'et plus, minimum, au minimum',
  },
  between: 'entre, compris entre',
  from: 'de, à partir de',
  to: "à, jusqu'à",
  and: 'et',
  but: 'mais',
  roughly: 'environ, autour de, vers',
  price: 'prix, au prix, à un prix, coûtant',
  leadIns: 'à, de, pour, et',
  leadOuts: 'de budget',

  numbers: [
    ...counting('zéro, un, deux, trois, quatre, cinq, six, sept, huit, neuf', 0),
    ...TEENS,
    ...counting('vingt, trente, quarante, cinquante', 20, 10),
    ...SCORES,
    ...sums(SCORES, TEENS, (score, teen) => `${score} ${teen}`),
    ['soixante et onze', 71],
    ['quatre vingts', 80],
    ...counting('septante, huitante, nonante', 70, 10),
  ],
  scales: { cent: 100, cents: 100, mille: 1e3, million: 1e6, millions: 1e6 },
  articles: 'une',
  decimalPoint: 'virgule',
  spacesGroupThousands: true,

  currencies: { dollar: 'dollar, dollars', CHF: 'francs, francs suisses', GBP: 'livres sterling' },
  // On its own, `livres` is far more often books.
  pounds: '',
  cents: 'centime, centimes',

  units: `pouces, mètre, mètres, litre, litres, grammes, kilos, watts, volts, degrés, an, ans, mois, pièces,
    places, personnes, pour cent`,
  qualifiers: 'de réduction, de remise',
  continuations: 'pour, avec, sans, et, mais, en, taille, femme, homme, noir, blanc',
  measures: `taille, tailles, pointure, pointures, âge, largeur, hauteur, longueur, profondeur, poids,
    diamètre, capacité, lot`,
  notMeasures: 'grande taille, grandes tailles',
  children: 'enfant, enfants, bébé, bébés, fille, filles, garçon, garçons',
  adults: 'femme, femmes, homme, hommes, seniors, adultes',
  animals: 'chien, chiens, chats',
  names: 'air max, pro max',
};
