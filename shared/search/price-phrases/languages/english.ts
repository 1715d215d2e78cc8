import { termsOf } from '../lexicon.js';
import { counting, type PhraseVocabulary } from '../vocabulary.js';

const COLORS = 'black, white, gray, grey, red, blue, green, yellow, pink, purple, brown, beige, navy';
const IN_COLORS = termsOf(COLORS).map((color) => `in ${color}`);

export const english: PhraseVocabulary = {
  atMost: {
    before: `under, below, less than, less then, lower than, cheaper than, up to, upto, at most,
      no more than, not more than, no higher than, not over, not above, nothing over, not exceeding`,
    weakBefore: 'max, maximum, maximum of, within, budget, budget of, budget is',
    after: 'or less, or cheaper, at most',
    weakAfter: 'or under, or below, or lower, and under, and below, and less, & under, max, maximum, budget',
  },
  atLeast: {
    before: `over, above, more than, more then, higher than, greater than, more expensive than, at least,
      no less than, not less than, no lower than, not under, not below, nothing under, upwards of`,
    weakBefore: 'from, starting at, starting from, min, minimum, minimum of',
    after: 'or more',
    weakAfter: `and up, and over, and above, and more, and higher, and upwards, & up, & above, or over,
      or above, or higher, minimum, min`,
  },
  between: 'between, in between',
  from: 'from, ranging from, in the range of',
  to: 'to, up to, and up to, through, thru',
  and: 'and, &',
  but: 'but',
  roughly: 'about, around, approximately, approx, roughly, just',
  price: `price, prices, priced, price range, price is, cost, costs, costing, that cost, that costs,
    which cost, which costs, budget, budget of`,
  leadIns: 'for, at, that is, that are, with a, in the, and',
  leadOuts: 'range, price range, in price',

  numbers: [
    ...counting(
      `zero, one, two, three, four, five, six, seven, eight, nine, ten, eleven, twelve, thirteen, fourteen,
      fifteen, sixteen, seventeen, eighteen, nineteen`,
      0,
    ),
    ...counting('twenty, thirty, forty, fifty, sixty, seventy, eighty, ninety', 20, 10),
    ['fourty', 40],
  ],
  scales: { hundred: 100, thousand: 1e3, grand: 1e3, lakh: 1e5, lakhs: 1e5, million: 1e6, crore: 1e7 },
  articles: 'a',
  decimalPoint: 'point',
  spacesGroupThousands: false,

  currencies: {
    dollar: 'dollar, dollars, dollers, buck, bucks',
    USD: 'us dollars',
    CAD: 'canadian dollars',
    AUD: 'australian dollars',
    GBP: 'quid, pounds sterling, british pounds',
    INR: 'rupee, rupees',
    JPY: 'yen',
    CNY: 'yuan',
    CHF: 'francs, swiss francs',
    AED: 'dirham, dirhams',
    ZAR: 'rand',
  },
  pounds: 'pound, pounds',
  cents: 'cent, cents, pence',

  units: `in, inch, inches, ft, foot, feet, yard, yards, meter, meters, metre, metres, mile, miles, lb, lbs,
    pound, pounds, oz, ounce, ounces, gram, grams, kgs, kilos, liter, liters, litre, litres, qt, quart, gal,
    gallon, gallons, cup, cups, watt, watts, volt, volts, lumens, btu, degrees, percent, year, years, yrs,
    month, months, days, hours, minutes, pack, piece, pieces, pc, pcs, count, people, person, seater,
    drawer, drawers, stars`,
  qualifiers: 'off, discount, cashback, capacity, weight capacity, weight limit',
  continuations: `for, with, without, and, but, that, which, from, near, off white, on sale, in stock, in size, size,
    each, only, please, free shipping, men, mens, women, womens, ${COLORS}, ${IN_COLORS.join()}`,
  measures: `size, sizes, sized, age, ages, aged, grade, grades, year, years, width, height, length, depth,
    diameter, waist, inseam, weight, weighs, weighing, capacity, holds, supports, fits, seats, sleeps, serves,
    rated, rating, spf, iso, ph, temperature, thread count, count, counting, numbers, quantity`,
  notMeasures: `king size, queen size, full size, twin size, plus size, travel size, one size, full length,
    knee length, floor length, light weight, high waist, top rated, best rated, car seats, new year`,
  children: 'kid, kids, child, children, baby, babies, toddler, toddlers, boy, boys, girl, girls, teens',
  adults: 'men, man, women, woman, ladies, adults, seniors, people, moms, for',
  animals: 'dog, dogs, cat, cats, pet, pets, puppies',
  names: 'air max, pro max, xs max, pour over, pull over, cross over, sleep over, over under, down under',
};
