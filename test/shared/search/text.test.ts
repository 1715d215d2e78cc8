import { describe, expect, test } from 'vitest';
import { stemsOf } from '../../../shared/search/matching/matched-fields.js';
import { indexOf, variants } from '../../support/search.js';

const described = (title, description, more = {}) => ({
  attributes: { title, description, price: 10, ...more },
});

describe('words', () => {
  test.each([
    ['creme brulee', 'Crème Brûlée'],
    ['CRÈME', 'creme'],
    ['hustawka', 'Huśtawka'],
    ['strasse', 'Straße'],
    ['lozko', 'Łóżko'],
    ['smorrebrod', 'Smørrebrød'],
    ['acme', 'Acme™'],
    ['batteries', 'Battery'],
    ['shelf', 'Shelves'],
    ['knives', 'Knife'],
    ['mens', "Men's"],
    ['women', 'Women’s'],
    ['loreal', "L'Oréal"],
    ['head set', 'Headset'],
    ['wifi', 'Wi-Fi'],
    ['24 inch', '24" Stool'],
    ['6 feet', "6' Ladder"],
    ['1000 watt', '1,000W'],
    ['1.5 l', '1,5 Liter'],
    ['1/2 in', '½" Pipe'],
    ['18x18', '18 in. x 18 in.'],
    ['kx4410', 'Phone KX-44.10'],
    ['sofa with the ottoman', 'Ottoman Sofa'],
    ['咖啡', '意式咖啡机'],
    ['コーヒー', 'ｺｰﾋｰメーカー'],
    ['의자', '사무용 의자를'],
  ])('%s finds %s without a correction', async (text, title) => {
    const { ask, ids } = await indexOf({ wanted: title, other: 'Plain Kettle' });
    expect(ids(text)).toEqual(['wanted']);
    expect(ask(text)).toMatchObject({ isRelaxed: false, text });
  });

  test.each([
    [
      ['t-shirt', 'tshirt', 't shirt', 'T-Shirts', 'tshirts'],
      ['T-Shirt', 'Tshirt', 'T Shirts'],
      'Dress Shirt',
    ],
    [['12v', '12 volt', '12-Volt', '12 volts'], ['12V Drill', '12 Volt Drill', '12-volt saw'], '12 Pack 9V'],
    [['ps4', 'PS4'], ['PS4 Pad', 'PS 4 Game'], 'PS/2 Hub, 4 Ports'],
  ])('%j find the same products', async (texts, titles, other) => {
    const { ids } = await indexOf({ ...titles, other });
    for (const text of texts) expect(ids(text).sort(), text).toEqual(Object.keys(titles));
  });

  test('characters of an unspaced script must stand together', async () => {
    const { ids } = await indexOf({ kyoto: '京都の地図', tokyo: '都市 東京' });
    expect(ids('京都')).toEqual(['kyoto']);
  });

  test.each([
    ['de-DE', 'häuser', 'Haus'],
    ['fr-FR', 'chevaux', 'Cheval'],
    ['es-ES', 'habitaciones', 'Habitación'],
    ['nl-NL', 'stoelen', 'Stoel'],
  ])('one index stems by the locale %s', async (locale, text, title) => {
    const { ids } = await indexOf({ wanted: title });
    expect(ids(text, { locale, spellcorrect: 'off' })).toEqual(['wanted']);
    expect(ids(text, { locale: 'ja', spellcorrect: 'off' })).toEqual([]);
  });

  test('HTML is searched as the text that it shows', async () => {
    const html = '<div class="blurb">Caf&eacute;<br>cups <script>tracker()</script></div>';
    const { ids } = await indexOf({ mug: described('Mug', html) });
    const found = ['cafe cups', 'blurb', 'div', 'tracker'].map((text) => ids(text, { spellcorrect: 'off' }));
    expect(found).toEqual([['mug'], [], [], []]);
  });

  test('texts that differ in case or number have one analysed form', () => {
    expect(stemsOf('Whiteboards', 'en')).toEqual(stemsOf('whiteboard', 'en'));
  });

  test('synonyms work both ways, over several words, and rank below the word itself', async () => {
    const synonyms = [
      ['sofa', 'couch'],
      ['tv stand', 'media console'],
    ];
    const { ids } = await indexOf(
      { a: 'Red Sofa', b: 'Red Couch', c: 'Oak Media Console', d: 'Console for Media' },
      { synonyms },
    );
    expect(ids('red couches')).toEqual(['b', 'a']);
    expect(ids('sofa')).toEqual(['a', 'b']);
    expect(ids('tv stands')).toEqual(['c']);
  });
});

describe('codes', () => {
  const records = {
    tee: { ...described('Tee', ''), variants: variants({ 'TSX-16.07': {}, 'TSX-16.08': {} }) },
    manual: 'Manual TSX 16',
    drill: described('Drill', '', { gtin: '04012345678901' }),
    'table-cloth': 'Linen Runner',
    oak: 'Oak Table',
  };

  test.each(['TSX-16.07', 'tsx1607', 'tsx 16 07', 'TSX-16', 'tsx1', 'tsx'])(
    '%s puts its product first',
    async (text) => {
      expect((await indexOf(records)).ids(text)[0]).toBe('tee');
    },
  );

  test('a code attribute is found, alone or beside words', async () => {
    const { ids } = await indexOf(records);
    expect([ids('0401234'), ids('drill 04012345678901')]).toEqual([['drill'], ['drill']]);
  });

  test('a word is not taken for the start of an id made of words', async () => {
    expect((await indexOf(records)).ids('table')).toEqual(['oak']);
  });
});

describe('ranking', () => {
  test('the thing itself goes before its accessories, and those before a mention', async () => {
    const { ids } = await indexOf({
      a: described('Desk', 'Room for a lamp.'),
      b: 'Bulb for Lamp',
      c: 'Lamp Shade',
      d: 'Desk Lamp',
    });
    expect(ids('lamp')).toEqual(['d', 'c', 'b', 'a']);
  });

  test('words that stand together count for more', async () => {
    const { ids } = await indexOf({ a: 'Coffee Oak Table', b: 'Oak Coffee Table' });
    expect(ids('coffee table')).toEqual(['b', 'a']);
  });

  test('a shop can weigh an attribute, or keep it from being searched', async () => {
    const records = {
      a: 'Linen Shirt',
      b: described('Shirt', '', { fabric: 'linen' }),
      c: described('Hat', '', { note: 'linen' }),
    };
    const settings = { attributes: { fabric: { weight: 20 }, note: { searchable: false } } };
    expect((await indexOf(records, { settings })).ids('linen')).toEqual(['b', 'a']);
  });
});

describe('when no product has every word', () => {
  const records = {
    a: 'Velvet Sofa',
    b: 'Oak Chair',
    c: 'Oak Chair Pad',
    d: 'Gold Chain',
    e: 'Oak Table 40',
  };

  test.each([
    ['velvte sofa', 'velvet sofa'],
    ['Oak tabel', 'Oak table'],
    ['chaix', 'chair'],
    ['gold chaix', 'gold chain'],
    ['velv', 'velvet'],
    ['sofavelvet', 'sofa velvet'],
  ])('%s is corrected to %s', async (text, corrected) => {
    expect((await indexOf(records)).ask(text)).toMatchObject({
      correction: { text: corrected },
      isRelaxed: false,
    });
  });

  test('the two modes choose between the commonest and the nearest word', async () => {
    const { ask } = await indexOf({ a: 'Painting', b: 'Printing', c: 'Printing' });
    expect(ask('psinting').correction).toEqual({ text: 'printing', alternatives: ['painting'] });
    expect(ask('psinting', { spellcorrect: 'closest_match' }).correction.text).toBe('painting');
  });

  test('it relaxes, and says so', async () => {
    const { ask, ids } = await indexOf(records);
    expect(ids('pad oak zebra')).toEqual(['c']);
    expect(ids('zebra oak chair')).toEqual(['b', 'c', 'e']);
    expect(ask('zebra oak pad').isRelaxed).toBe(true);
    expect(ids('zebra oak pad', { relax: false })).toEqual([]);
  });

  test('a shared number is not enough, and punctuation finds nothing', async () => {
    const { ids } = await indexOf(records);
    expect([ids('zebra 40'), ids('?!')]).toEqual([[], []]);
  });

  test('a filter that leaves nothing causes neither', async () => {
    const { ask } = await indexOf(records);
    const answer = ask('oak chair', { filters: [{ field: 'brand', values: ['None'] }] });
    expect([answer.results.total, answer.isRelaxed, answer.correction]).toEqual([0, false, undefined]);
  });

  test('a word of another view, or of a removed product, is no correction', async () => {
    const { ask, live } = await indexOf({
      a: { ...described('Coat', ''), views: { us: { attributes: { title: 'Parka' } } } },
      b: 'Velvet',
    });
    await live.update(new Map([['b', undefined]]));
    expect([ask('parkq').correction, ask('velvte').correction]).toEqual([undefined, undefined]);
    expect(ask('parkq', { view: 'us' }).correction.text).toBe('parka');
  });
});
