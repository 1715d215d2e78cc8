import { LRUCache } from 'lru-cache';
import snowball from 'snowball-stemmers';
import { inAmericanSpelling } from './british-spellings.js';
import { isSpelled } from './words.js';

/** What a query needs to know of its language. The index holds words as written, so it serves every language. */
export interface Language {
  /** `languageOf` gives this language for it. */
  readonly code: string;
  /** Takes a folded word. Words with one stem find each other. */
  stem(word: string): string;
  /** Words that a document need not have. */
  readonly stopWords: ReadonlySet<string>;
  /** Whether a name's last word says what the thing is, as in `desk lamp` but not in `lampe de bureau`. */
  readonly hasHeadLast: boolean;
  /** Whether it writes a compound as one word, as in `Schreibtischlampe`. */
  readonly joinsCompounds: boolean;
  /** Its word for `without`. */
  readonly without: string | undefined;
}

const STEMMERS = new Map(
  Object.entries({
    ar: 'arabic',
    ca: 'catalan',
    cs: 'czech',
    da: 'danish',
    de: 'german',
    en: 'english',
    es: 'spanish',
    eu: 'basque',
    fi: 'finnish',
    fr: 'french',
    ga: 'irish',
    hu: 'hungarian',
    hy: 'armenian',
    it: 'italian',
    nb: 'norwegian',
    nl: 'dutch',
    nn: 'norwegian',
    no: 'norwegian',
    pt: 'portuguese',
    ro: 'romanian',
    ru: 'russian',
    sl: 'slovene',
    sv: 'swedish',
    ta: 'tamil',
    tr: 'turkish',
  }),
);

const STOP_WORDS = new Map(
  Object.entries({
    de: 'aus das dem den der die ein eine fur im in mit oder und von zu zum zur',
    en: 'a an and at by for from in of on or that the to with',
    es: 'a al con de del el en la las los o para por un una y',
    fr: 'a au aux avec d de des du en et la le les ou pour un une',
    it: 'a con da del della di e il in la le per un una',
    nl: 'de een en het in met of op van voor',
    pt: 'a com da de do e em o para um uma',
  }),
);

const HEAD_LAST = ['da', 'de', 'en', 'fi', 'hu', 'nb', 'nl', 'nn', 'no', 'sv', 'tr'];

const JOINS_COMPOUNDS = ['da', 'de', 'nb', 'nl', 'nn', 'no', 'sv'];

const WITHOUT = new Map(
  Object.entries({ de: 'ohne', en: 'without', es: 'sin', fr: 'sans', it: 'senza', nl: 'zonder', pt: 'sem' }),
);

/** Brings a folded word to a spelling that the stemmer treats as it treats the word's other number. */
const RESPELLINGS = new Map<string, readonly (readonly [RegExp, string])[]>([
  [
    'en',
    [
      [/(shel|scar|hal|cal|wol|loa|lea)ves$/, '$1f'],
      [/knives$/, 'knife'],
      [/^(wo)?mens?$/, '$1man'],
      [/^childrens?$/, 'child'],
      [/^mice$/, 'mouse'],
      [/^(len|bu|ga|canva)s(es)?$/, '$1ss'],
    ],
  ],
  ['es', [[/cion$/, 'ción']]],
]);

/** Shoppers repeat few words, and the stemmer takes microseconds over each. */
const CACHED_STEMS = 10_000;

function createLanguage(code: string): Language {
  const algorithm = STEMMERS.get(code);
  const stemmer = algorithm && snowball.newStemmer(algorithm);
  const respellings = RESPELLINGS.get(code) ?? [];
  const stems = new LRUCache<string, string>({ max: CACHED_STEMS });
  return {
    code,
    stopWords: new Set(STOP_WORDS.get(code)?.split(' ')),
    hasHeadLast: HEAD_LAST.includes(code),
    joinsCompounds: JOINS_COMPOUNDS.includes(code),
    without: WITHOUT.get(code),
    stem(word) {
      const known = stems.get(word);
      if (known !== undefined) return known;
      if (!stemmer || !isSpelled(word)) return word;
      const spelling = code === 'en' ? inAmericanSpelling(word) : word;
      const stem = stemmer.stem(respellings.reduce((form, [from, to]) => form.replace(from, to), spelling));
      stems.set(word, stem);
      return stem;
    },
  };
}

const languages = new Map<string, Language>();

/** A language without a stemmer matches words as they are written. */
export function languageOf(locale: string): Language {
  const [tag = ''] = locale.toLowerCase().split('-');
  const code = STEMMERS.has(tag) ? tag : '';
  const language = languages.get(code) ?? createLanguage(code);
  languages.set(code, language);
  return language;
}
