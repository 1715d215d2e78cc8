// A seeded catalog with the shape of a real one. By hand: node bench/generate-catalog.mjs 100000 > feed.jsonl
import { pipeline } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';

const words = (text) => text.split(' ');
const NOUNS = words(
  'shirt lamp chair table jeans candle rug mug jacket sofa shelf towel dress mirror kettle boots pillow desk vase ' +
    'blanket sweater bowl clock basket scarf stool curtain pan backpack frame bench sandals planter knife duvet cap',
);
const ADJECTIVES = words(
  'classic cotton oak modern slim linen wool rustic leather soft steel round woven compact ceramic vintage ' +
    'folding glass outdoor striped velvet brass organic tall quilted bamboo marble waterproof ribbed matte',
);
const COLORS = words('black white blue grey green red beige brown navy pink yellow orange');
const SIZES = words('XS S M L XL XXL');
const DEPARTMENTS = words('Home Clothing Kitchen Garden Office Kids');
const SYLLABLES = words(
  'ba ce di fo gu ha ke li mo nu pa re si to vu wa xe yo zan bel cor dun fin gar hol lem mar nor',
);

/** Numbers in [0, 1) from a Weyl sequence put through an integer hash. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** Picks as words occur, by Zipf's law: the nth is about n times rarer than the first. */
const zipf = (random, list) => list[Math.floor((list.length + 1) ** random()) - 1];

function coinedWord(number) {
  const syllable = SYLLABLES[number % SYLLABLES.length];
  return number < SYLLABLES.length ? syllable : syllable + coinedWord(Math.floor(number / SYLLABLES.length));
}

const coinedWords = (count, from) => Array.from({ length: count }, (_, n) => coinedWord(from + n));
const capitalised = (word) => word[0].toUpperCase() + word.slice(1);

const VOCABULARY = [...words('the and with for of a in'), ...ADJECTIVES, ...coinedWords(30_000, 1000)];
const BRANDS = coinedWords(500, 40_000).map(capitalised);
const MODELS = coinedWords(20_000, 50_000).map(capitalised);

/** Ids are scattered, as real ones are, so that storage gets no help from sorted input. */
export const productId = (index) => `p${(Math.imul(index + 1, 0x9e3779b1) >>> 0).toString(36)}`;

function variantsOf(id, price, random) {
  const color = zipf(random, COLORS);
  const sizes = SIZES.slice(0, 2 + Math.floor(random() * 5));
  const variant = (size, step) => ({
    attributes: { size, color, price: price + step, inventory: Math.floor(random() * 50) },
  });
  return Object.fromEntries(sizes.map((size, step) => [`${id}-${size}`, variant(size, step)]));
}

function product(index, random) {
  const [id, noun] = [productId(index), zipf(random, NOUNS)];
  const department = DEPARTMENTS[NOUNS.indexOf(noun) % DEPARTMENTS.length];
  const price = Math.floor(5 * 100 ** random()) + 0.5;
  const prose = Array.from({ length: 15 + Math.floor(random() * 40) }, () => zipf(random, VOCABULARY));
  const attributes = {
    title: `${zipf(random, MODELS)} ${zipf(random, ADJECTIVES)} ${noun}`,
    description: `${capitalised(prose.join(' '))}.`,
    brand: zipf(random, BRANDS),
    price,
    url: `https://shop.example/products/${id}`,
    thumb_image: `https://shop.example/images/${id}.jpg`,
    material: zipf(random, ADJECTIVES),
    rating: Math.round(10 + random() * 40) / 10,
    category_paths: [
      [
        { id: department.toLowerCase(), name: department },
        { id: noun, name: capitalised(noun) },
      ],
    ],
  };
  const value = { attributes };
  if (random() < 0.2) attributes.sale_price = Math.floor(price * 0.8);
  if (random() < 0.4) value.variants = variantsOf(id, price, random);
  else attributes.color = zipf(random, COLORS);
  if (random() < 0.3) value.views = { us: {}, eu: { attributes: { currency: 'EUR', price: price + 2 } } };
  return { op: 'add', path: `/products/${id}`, value };
}

/** JSON Lines. Two seeds give the same ids with other content. */
export function* generateCatalog(count, seed = 1) {
  const random = seededRandom(seed);
  for (let index = 0; index < count; index++) yield `${JSON.stringify(product(index, random))}\n`;
}

/** What shoppers would type into that catalog. */
export function searchTexts(count, seed = 1) {
  const random = seededRandom(seed);
  const text = () => (random() < 0.5 ? '' : `${zipf(random, ADJECTIVES)} `) + zipf(random, NOUNS);
  return Array.from({ length: count }, text);
}

/** Texts that seldom repeat, and that find different products: a word from the descriptions, and a kind of product. */
export function longTailTexts(count, seed = 1) {
  const random = seededRandom(seed);
  return Array.from(
    { length: count },
    () => `${VOCABULARY[Math.floor(random() * 500)]} ${zipf(random, NOUNS)}`,
  );
}

if (import.meta.url === pathToFileURL(process.argv[1] ?? '').href) {
  await pipeline(
    generateCatalog(Number(process.argv[2] ?? 1000), Number(process.argv[3] ?? 1)),
    process.stdout,
  );
}
