import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readPricePhrase } from '../../../../shared/search/price-phrases/read-price-phrase.js';

const _ = undefined;

const PRICES = {
  'en-US': [
    ['jeans under 50', 'jeans', _, 50],
    ['under $50', '', _, 50, 'USD'],
    ['Crème Brûlée Dish UNDER €9.99', 'Crème Brûlée Dish', _, 9.99, 'EUR'],
    ['boots for under £80 waterproof', 'boots waterproof', _, 80, 'GBP'],
    ['lamp (under $40)', 'lamp', _, 40, 'USD'],
    ['lamp, no more than 40 bucks!', 'lamp', _, 40, 'USD'],
    ['lamp<=40', 'lamp', _, 40],
    ['rug not under 300', 'rug', 300],
    ['rug $300+', 'rug', 300, _, 'USD'],
    ['rug from $300 and up', 'rug', 300, _, 'USD'],
    ['mug 15 or less', 'mug', _, 15],
    ['mug max price 15', 'mug', _, 15],
    ['mug price: 10-15', 'mug', 10, 15],
    ['mug $10–15 blue', 'mug blue', 10, 15, 'USD'],
    ['mug between 30 and 15', 'mug', 15, 30],
    ['mug over 10 but less than 25 dollars', 'mug', 10, 25, 'USD'],
    ['mug under $25, over $10', 'mug', 10, 25, 'USD'],
    ['mug under $20 CAD', 'mug', _, 20, 'CAD'],
    ['sofa under $1,250.50', 'sofa', _, 1250.5, 'USD'],
    ['sofa under 1.1k', 'sofa', _, 1100],
    ['sofa $1-2k', 'sofa', 1000, 2000, 'USD'],
    ['sofa $500-2k', 'sofa', 500, 2000, 'USD'],
    ['sofa under a grand', 'sofa', _, 1000],
    ['sofa under fifteen hundred', 'sofa', _, 1500],
    ['sofa under two thousand five hundred', 'sofa', _, 2500],
    ['desk between one hundred and two hundred', 'desk', 100, 200],
    ['desk between a hundred and twenty-five and three hundred', 'desk', 125, 300],
    ['desk between two and three hundred dollars', 'desk', 200, 300, 'USD'],
    ['pens under a dollar', 'pens', _, 1, 'USD'],
    ['pens under $.99', 'pens', _, 0.99, 'USD'],
    ['pens under 57 cents', 'pens', _, 0.57],
    ['pens under two dollars and ten cents', 'pens', _, 2.1, 'USD'],
    ['bike under ₹1,50,000', 'bike', _, 150_000, 'INR'],
    ['under armour hoodie under 60', 'under armour hoodie', _, 60],
    ['air max 90 under 120', 'air max 90', _, 120],
    ['tv over 50 inches under $500', 'tv over 50 inches', _, 500, 'USD'],
    ['tv under $500 over 50 inches', 'tv over 50 inches', _, 500, 'USD'],
    ['tv under 500 55 inch', 'tv 55 inch', _, 500],
    ['desk under 200 over 40 inches', 'desk over 40 inches', _, 200],
    ['boots size 12 $90 or less', 'boots size 12', _, 90, 'USD'],
    ['boots size 10 and under $90', 'boots size 10', _, 90, 'USD'],
    ['king size under 700', 'king size', _, 700],
    ['gifts for men under 50', 'gifts for men', _, 50],
    ['shoes for kids under 30', 'shoes for kids', _, 30],
    ['toys for kids over 5 under $20', 'toys for kids over 5', _, 20, 'USD'],
    ['sofa under $900 off-white', 'sofa off-white', _, 900, 'USD'],
    ['jeans under $40-50', 'jeans', _, 50, 'USD'],
    ['jeans in the $20-$30 price range', 'jeans', 20, 30, 'USD'],
    ['jeans from $20 and up to $30', 'jeans', 20, 30, 'USD'],
    ['toys for dogs under 20', 'toys for dogs', _, 20],
    ['coat under 90 in black', 'coat in black', _, 90],
  ],
  'de-DE': [
    ['Kerzen unter 19,99 €', 'Kerzen', _, 19.99, 'EUR'],
    ['Sofa bis 1.500 Euro', 'Sofa', _, 1500, 'EUR'],
    ['Lampe für höchstens 50,- €', 'Lampe', _, 50, 'EUR'],
    ['Hose von 20 bis 40', 'Hose', 20, 40],
    ['Hose 20 bis 40 €', 'Hose', 20, 40, 'EUR'],
    ['Tisch über zweihundertfünfunddreißig Euro', 'Tisch', 235, _, 'EUR'],
    ['iPhone 13 bis 500 €', 'iPhone 13', _, 500, 'EUR'],
    ['Stiefel Größe 42 bis 90 €', 'Stiefel Größe 42', _, 90, 'EUR'],
  ],
  fr: [
    ['canapé à moins de 1 500 €', 'canapé', _, 1500, 'EUR'],
    ['canapé moins de 1\u202f500,00\u00a0€', 'canapé', _, 1500, 'EUR'],
    ['robe jusqu’à 19€99', 'robe', _, 19.99, 'EUR'],
    ['lampe de 30 à 60 euros', 'lampe', 30, 60, 'EUR'],
    ['lampe entre vingt-et-un et quatre-vingt-dix-neuf euros', 'lampe', 21, 99, 'EUR'],
    ['table plus de deux cents euros', 'table', 200, _, 'EUR'],
  ],
  'es-MX': [
    ['velas por menos de $200', 'velas', _, 200, 'MXN'],
    ['velas hasta treinta y cinco dólares', 'velas', _, 35, 'USD'],
    ['mesa entre quinientos y dos mil pesos', 'mesa', 500, 2000, 'MXN'],
  ],
  nl_BE: [
    ['kaarsen onder de tweeëntwintig euro', 'kaarsen', _, 22, 'EUR'],
    ['jas tussen de 50 en 100', 'jas', 50, 100],
    ['jas vanaf € 75,-', 'jas', 75, _, 'EUR'],
  ],
  'en-AU': [['hat under $30', 'hat', _, 30, 'AUD']],
  'sv-SE': [['ljus 100-200 kr', 'ljus', 100, 200, 'SEK']],
};

const NOT_PRICES = {
  en: [
    ...[
      '',
      'under armour',
      'over the door hooks',
      '3 in 1',
      '$25 gift card',
      'under a bed',
      'iphone 13 - $500',
    ],
    ...['tv over 50 inches', 'tv over 50"', 'shelf under 30 in', 'shelf under 30cm', 'rug under 5 x 7'],
    ...['pull under 3 1/2 inch', 'desk between 40 and 50 inches', 'desk over 40 and under 50 inches'],
    ...['sizes 8 to 10', 'size under 8', 'jeans 30-32', 'boots eur 41-42', 'pot under 12 cup'],
    ...['lego 8 and up', 'lego 18+', 'toys for kids under 3', 'vitamins for women over 50', 'over 60s gifts'],
    ...['air max 90', 'pro max $900', 'pull-over 42', 'monitor up to 4k', 'bulbs under 3000k'],
    ...['wine from 2015 to 2018', 'up to 50% off', 'up to $50 off', 'sleeping bag below -5'],
    ...['holds up to 300 pounds', 'weight from 20 to 30 pounds', '15-20 pound turkey', 'under 1.2.3'],
    ...['bed for dogs over 50 pounds', 'board games for 2 or more'],
    `under $${'9'.repeat(400)}`,
  ],
  de: ['Größe 38 bis 42', 'Spielzeug ab 3', 'Regal bis 80 cm', 'für 2 bis 4 Personen', 'Kinder unter 6'],
  fr: ['jouet moins de 3 ans', 'table de 6 à 8 personnes', 'étagère plus de 100 livres'],
  es: ['tele de más de 50 pulgadas', 'niños de 3 a 5', 'juego de 2 y 3'],
  nl: ['maat 38 tot 42', 'speelgoed vanaf 3 jaar', 'kast tot 2 meter'],
};

describe.each(Object.entries(PRICES))('a price phrase in %s', (locale, cases) => {
  it.each(cases)('is read from "%s"', (query, text, ...[minPrice, maxPrice, currency]) => {
    expect(readPricePhrase(query, { locale })).toEqual({ text, minPrice, maxPrice, currency });
  });
});

describe.each(Object.entries(NOT_PRICES))('other numbers in %s', (locale, queries) => {
  it.each(queries)('stay text in "%s"', (query) => {
    expect(readPricePhrase(query, { locale })).toBeUndefined();
  });
});

describe("a shop's settings", () => {
  it('can require a currency', () => {
    const options = { locale: 'en', requireCurrency: true };

    expect(readPricePhrase('jeans under 50', options)).toBeUndefined();
    expect(readPricePhrase('jeans under 50 eur', options)).toEqual({
      text: 'jeans',
      maxPrice: 50,
      currency: 'EUR',
    });
  });

  it('can make pounds a weight', () => {
    const options = { locale: 'en', poundsAreMoney: false };

    expect(readPricePhrase('dumbbell under 20 pounds', { locale: 'en' })?.currency).toBe('GBP');
    expect(readPricePhrase('dumbbell over 10 and under 20 pounds', options)).toBeUndefined();
    expect(readPricePhrase('dumbbell over 20 pounds under £30', options)).toEqual({
      text: 'dumbbell over 20 pounds',
      maxPrice: 30,
      currency: 'GBP',
    });
  });
});

describe('any query', () => {
  const locales = Object.keys(PRICES);

  it('yields an ordered, finite range and only loses characters, or yields nothing', () => {
    const words = Object.values(PRICES).flatMap((cases) => cases.flatMap(([query]) => query.split(' ')));
    const piece = fc.oneof(
      { weight: 6, arbitrary: fc.constantFrom(...words) },
      { weight: 2, arbitrary: fc.constantFrom('under', 'over', 'unter', '$5', '-', 'and', 'constructor') },
      { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 3 }) },
    );
    const pieces = fc.array(fc.tuple(piece, fc.constantFrom(' ', ' ', '')), { maxLength: 12, size: 'max' });
    let found = 0;

    const property = fc.property(pieces, fc.constantFrom(...locales), (parts, locale) => {
      const query = parts.flat().join('');
      const phrase = readPricePhrase(query, { locale });
      if (!phrase) return;
      found++;
      const ends = [phrase.minPrice, phrase.maxPrice].filter((end) => end !== undefined);
      expect(ends).not.toEqual([]);
      expect(ends.every((end) => Number.isFinite(end) && end >= 0)).toBe(true);
      expect(ends[0]).toBeLessThanOrEqual(ends.at(-1));
      expect(phrase.text.length).toBeLessThan(query.length);
      for (const word of phrase.text.split(' ')) expect(query).toContain(word);
    });

    fc.assert(property, { numRuns: 10_000 });
    expect(found).toBeGreaterThan(500);
  });

  it('gives back an amount as any locale formats it', () => {
    const cents = fc.integer({ min: 1, max: 99_999_999_999 });
    const formats = fc.constantFrom('en-US', 'en-IN', 'de-DE', 'de-CH', 'fr-FR', 'es-ES', 'nl-NL');

    const property = fc.property(cents, formats, (amount, locale) => {
      const price = (amount / 100).toLocaleString(locale, { style: 'currency', currency: 'GBP' });
      const phrase = readPricePhrase(`sofa < ${price.replace('£GB', '£')}`, { locale });
      expect(phrase).toEqual({ text: 'sofa', maxPrice: amount / 100, currency: 'GBP' });
    });

    fc.assert(property, { numRuns: 1000 });
  });
});
