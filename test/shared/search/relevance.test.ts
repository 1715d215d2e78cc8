import { describe, expect, test } from 'vitest';
import { suggest } from '../../../shared/search/suggest.js';
import { indexOf, variants } from '../../support/search.js';

const product = (title, more = {}) => ({ attributes: { title, price: 10, ...more } });
const STRICT = { relax: false, spellcorrect: 'off' };

describe('the thing goes before its accessories', () => {
  test.each([
    ['printer', 'Orly J40 Printer White 4800 x 1200 dpi 22 ppm', 'Printer Stand'],
    ['printer', 'Orly Office Laser Printer w/ Paper Tray', 'Printer Cable printer accessory'],
    ['phone', 'Orly Big Button Phone, Cordless', 'Phone 15 Case'],
    ['towel', 'Orly Soft Cotton Bath Towel Set', 'Towel Rail'],
    ['sofa', product('Sofa Oslo Corner Left', { product_type: 'Home > Sofas' }), 'Sofa Sofa Cover'],
    ['pans', product('Pan Oslo Deep', { category_paths: [[{ id: 'k', name: 'Pans & Pots' }]] }), 'Pan Lid'],
    ['knife orly', 'Orly Forged Paring Knife', 'Orly Knife Block'],
    ['settee', 'Orly Corner Velvet Sofa', 'Sofa Cover'],
  ])('%s: %j', async (text, thing, accessory) => {
    const { ids } = await indexOf({ accessory, thing }, { synonyms: [['settee', 'sofa']] });
    expect(ids(text)).toEqual(['thing', 'accessory']);
  });

  test('in French the first word says what it is', async () => {
    const { ids } = await indexOf({ accessory: 'Pied de lampe', thing: 'Lampe de bureau' });
    expect(ids('lampe', { locale: 'fr-FR' })).toEqual(['thing', 'accessory']);
  });

  test('a title that is like the other matches goes before an odd one', async () => {
    const { ids } = await indexOf({
      a: 'Toy Plastic Drill',
      b: 'Cordless Hammer Drill',
      c: 'Corded Hammer Drill',
      d: 'Cordless Angle Drill',
    });
    expect([ids('drill').at(0), ids('drill').at(-1)]).toEqual(['b', 'a']);
  });
});

describe('relaxing and filling up', () => {
  const records = {
    steel: product('Steel Kettle', { price: 30 }),
    travel: product('Travel Kettle', { price: 5 }),
    stove: product('Stove Kettle', { price: 20 }),
    descaler: product('Descaler for Glass Kettle', { price: 40 }),
    vase: product('Tall Vase', { price: 1, sku: 'TV-100' }),
    shelf: product('Steel Shelf', { price: 2 }),
  };
  const byPrice = [{ field: 'purchasePrice', descending: false }];

  test('relaxing keeps the thing and drops the other words', async () => {
    const { ids } = await indexOf(records);
    expect(ids('tall kettle')).toEqual(['steel', 'stove', 'travel', 'descaler']);
  });

  test('a word that only happens to end a title does not drop the other matches', async () => {
    const { ids } = await indexOf({
      a: 'Rally - Zbox',
      b: 'Zbox Arcade Games',
      c: 'Zbox Card',
      wanted: 'Rampage',
    });
    expect(ids('rampage zbox')[0]).toBe('wanted');
  });

  test('it relaxes when the only full match is an accessory, unless that is what was asked for', async () => {
    const { ask, ids } = await indexOf(records);
    expect([ask('glass kettle').isRelaxed, ids('glass kettle').length]).toEqual([true, 4]);
    expect(ids('glass kettle', { relax: false })).toEqual(['descaler']);
    expect([ask('kettle descaler').isRelaxed, ids('kettle descaler')]).toEqual([false, ['descaler']]);
  });

  test.each([
    'Orly Lid w/ Handle',
    'Orly Kettle Lid, Steel Kettle Series',
    'Orly EW-83 Kettle Round',
    'Orly Lid 8 oz',
  ])('the whole title %s finds that product alone', async (title) => {
    const { ask, ids } = await indexOf({ ...records, oz: 'Wizard Oz', wanted: title });
    expect([ids(title), ask(title).isRelaxed]).toEqual([['wanted'], false]);
  });

  test('partial matches fill up a short result, and follow the full ones under any sort and on any page', async () => {
    const { ask, ids } = await indexOf(records);
    const query = { fillTo: 5, sort: byPrice };
    const expected = ['steel', 'shelf', 'travel', 'stove', 'descaler'];
    expect(ids('steel kettle', query)).toEqual(expected);
    expect([0, 2, 4].flatMap((offset) => ids('steel kettle', { ...query, offset, limit: 2 }))).toEqual(
      expected,
    );
    expect(ask('steel kettle', query)).toMatchObject({
      isRelaxed: false,
      results: { total: 5, partialFrom: 1 },
    });
    expect(ids('steel kettle', { fillTo: 2 })).toHaveLength(2);
  });

  test('where they start follows the filters', async () => {
    const { ask } = await indexOf(records);
    const from = (min, max) =>
      ask('steel kettle', { fillTo: 5, filters: [{ field: 'purchasePrice', ranges: [{ min, max }] }] })
        .results.partialFrom;
    expect([from(0, 10), from(25, 50), from(25, 35)]).toEqual([0, 1, undefined]);
  });

  test('a SKU and a search with relaxing off are not filled up', async () => {
    const { ids } = await indexOf({ ...records, tv: 'TV Stand' });
    expect([ids('TV-100', { fillTo: 5 }), ids('steel kettle', { fillTo: 5, relax: false })]).toEqual([
      ['vase'],
      ['steel'],
    ]);
  });
});

describe('corrections need evidence', () => {
  const records = [
    'Bike Shorts',
    'Table Legs',
    'Mile Marker',
    'Slim Dishwasher',
    'Coffee Table',
    'Pink Mug',
    'Miniature Rose',
    'Cake Mixture',
    'Soil Mixture',
  ];

  test('two edits of a short word need all the other words, and one edit any of them', async () => {
    const { ask } = await indexOf({ a: 'Power Yoga DVD', b: 'Harry Hat' });
    const texts = ['harry potter dvd', 'yoga potter dvd', 'harry powre dvd'];
    expect(texts.map((text) => ask(text).correction?.text)).toEqual([
      undefined,
      'yoga power dvd',
      'harry power dvd',
    ]);
  });

  test.each([
    ['miele dishwasher', undefined],
    ['nike shorts', undefined],
    ['lego', undefined],
    ['pink dishwaser', undefined],
    ['bkie shorts', 'bike shorts'],
    ['mig', 'mug'],
    ['miniture', 'miniature'],
    ['cofeetable', 'coffee table'],
    ['slim dish wahser', 'slim dishwasher'],
  ])('%s gives %s', async (text, corrected) => {
    expect((await indexOf({ ...records })).ask(text).correction?.text).toBe(corrected);
  });

  test('a long misspelt word still leads a relaxed search', async () => {
    const { ask, ids } = await indexOf({ ...records });
    expect([ids('pink dishwaser'), ask('pink dishwaser').isRelaxed]).toEqual([['3'], true]);
  });
});

describe('numbers and everyday words', () => {
  test.each([
    [
      ['.5 in pipe', '1/2" pipe', '0.50 inch pipe', 'half inch pipe'],
      ['1/2 in. Pipe', '.5" Pipe', '½ in Pipe'],
      ['5 in. Pipe', '1-1/2 in. Pipe'],
    ],
    [
      ['1.5 in pipe', '1-1/2 in pipe', '1 1/2 in pipe'],
      ['1-1/2 in. Pipe', '1.50" Pipe', '1½ in Pipe'],
      ['1/2 in. Pipe', '1 in. Pipe'],
    ],
    [['1.5 pipe', '1-1/2 pipe'], ['1 1/2 in. Pipe'], ['1 in. Pipe']],
    [['.065 line', '0.065 line'], ['0.065 in. Line'], ['65 ft. Line']],
    [
      ['5x8 rug', '5 by 8 rug', "5' x 8' rug"],
      ['5 ft. x 8 ft. Rug', "Rug 5'x8'"],
      ['8 ft. x 10 ft. Rug, 5 ft. Fringe'],
    ],
    [['two door fridge', '2-door fridge'], ['2-Door Fridge', 'Two Door Fridge'], ['4-Door Fridge']],
    [['fan with remote', 'fan w/ remote'], ['Fan w/Remote'], ['Fan']],
    [['console one'], ['Console One'], ['Console Pad, 1 Piece']],
    [['usb-c cable', 'usb c cable'], ['USB-C Cable', 'USB Type C Cable'], ['C3 USB Cable']],
    [['grey organiser', 'gray organizers'], ['Grey Organizer', 'Gray Organiser'], ['Red Organ']],
    [['watercolour', 'watercolor'], ['Watercolours', 'Watercolor'], ['Water']],
    [['pyjamas', 'pajama'], ['Pyjama', 'Pajamas'], ['Jam']],
    [['xl tee', 'extra large tee', 'x-large tee'], ['Tee XL', 'Extra Large Tee'], ['Large Tee, Extra Soft']],
    [
      ['non-slip mat', 'non slip mat'],
      ['Non-Slip Mat', 'Nonslip Mat', 'No Slip Mat'],
      ['Slip Mat, Non-Toxic'],
    ],
  ])('%j find %j and not %j', async (texts, titles, others) => {
    const { ids } = await indexOf({ ...[...titles, ...others] });
    for (const text of texts) expect(ids(text, STRICT).sort(), text).toEqual(Object.keys(titles));
  });

  test('a size in words finds a letter only where it is a size', async () => {
    const { ids } = await indexOf({
      sized: { ...product('Belt'), variants: variants({ v: { size: 'M' } }) },
      long: 'Belt 2 m',
    });
    expect(ids('medium belt', STRICT)).toEqual(['sized']);
  });

  test('what is excluded goes last, and what is denied does not answer a search for it', async () => {
    const { ids } = await indexOf({
      lit: 'Fan with Light Kit',
      plain: 'Orly Quiet Fan',
      stated: 'Fan without Light Kit',
    });
    expect(ids('fan without a light kit')).toEqual(['stated', 'plain', 'lit']);
    const bulbs = await indexOf({ a: 'Non-Dimmable Bulb', b: 'Orly Dimmable Warm Candle Bulb' });
    expect(bulbs.ids('dimmable bulb')).toEqual(['b', 'a']);
  });

  test.each([
    ['de-DE', 'lampen', ['Stehlampe', 'Tischlampen'], ['Rampe']],
    ['de-DE', 'tisch', ['Esstisch', 'Gartentisch', 'Tischdecke'], ['Gurt elastisch']],
    ['de-DE', 'damenjacke', ['Jacke für Damen', 'Damen Regenjacke'], ['Herrenjacke']],
    ['de-DE', 'arbeitshose', ['Hose für die Arbeit'], ['Hose']],
    ['nl-NL', 'kast', ['Boekenkast', 'Kledingkasten'], ['Kist']],
    ['nl-NL', 'boekenkast', ['Kast voor boeken'], ['Kast']],
    ['en-US', 'ring', ['Ring'], ['Flooring']],
  ])('%s: %s finds %j and not %j', async (locale, text, titles, others) => {
    const { ids } = await indexOf({ ...[...titles, ...others] });
    expect(ids(text, { ...STRICT, locale }).sort()).toEqual(Object.keys(titles));
  });

  test('a synonym can run one way', async () => {
    const { ids } = await indexOf(
      { a: 'Shoes', b: 'Boots', c: 'Clogs' },
      { synonyms: [{ from: ['shoe'], to: ['boot', 'clog'] }] },
    );
    expect([ids('shoes'), ids('boots')]).toEqual([['a', 'b', 'c'], ['b']]);
  });

  test('suggestions come from names, and not from descriptions', async () => {
    const category_paths = [[{ id: 'c', name: 'Cookware' }]];
    const { target } = await indexOf({
      a: product('Colander', { brand: 'Corly', description: 'Comes complete.', category_paths }),
    });
    expect(suggest(target(), 'co').terms.toSorted()).toEqual(['colander', 'cookware', 'corly']);
  });
});
