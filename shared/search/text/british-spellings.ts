/** Words that differ by no rule, British first. A plural follows its word. */
const WORDS = new Map(
  `aeroplane:airplane aluminium:aluminum analogue:analog annexe:annex axe:ax catalogue:catalog chequered:checkered
  chilli:chili cosy:cozy defence:defense dialogue:dialog disc:disk doughnut:donut draught:draft
  jewellery:jewelry kerb:curb licence:license liquorice:licorice manoeuvre:maneuver moustache:mustache
  offence:offense omelette:omelet orthopaedic:orthopedic paediatric:pediatric plough:plow practise:practice
  programme:program pyjama:pajama sulphate:sulfate sulphur:sulfur tyre:tire vice:vise whisky:whiskey
  woollen:woolen yoghurt:yogurt`
    .split(/\s+/)
    .map((pair): [string, string] => [pair.slice(0, pair.indexOf(':')), pair.slice(pair.indexOf(':') + 1)]),
);

/** Each names its stems, since `four`, `acre` and `noise` have no other spelling. */
const RULES: readonly (readonly [RegExp, string])[] = [
  [/(arm|behavi|col|fav|flav|glam|harb|hon|hum|lab|neighb|^od|parl|sav|vap|vig)our/, '$1or'],
  [/(calib|cent|fib|lit|lust|met|mit|sab|theat)re(s|glass|board|piece|pieces)?$/, '$1er$2'],
  [/(cent|mit)red$/, '$1ered'],
  [/^(.{2,}[dglmnrt])is(e|es|ed|er|ers|ing|able|ation)$/, '$1iz$2'],
  [/(anal|catal)ys(e|ed|er|ers|ing)$/, '$1yz$2'],
  [/(cancel|channel|enamel|fuel|jewel|label|level|model|panel|travel|towel)l(ed|er|ers|ing)$/, '$1$2'],
  [/^grey(?!hound)/, 'gray'],
  [/^mould/, 'mold'],
];

/** Takes a folded word. The result is for comparing, and need not be a word: `promise` gives `promize`. */
export function inAmericanSpelling(word: string): string {
  const listed =
    WORDS.get(word) ?? (word.endsWith('s') ? WORDS.get(word.slice(0, -1))?.concat('s') : undefined);
  return listed ?? RULES.reduce((form, [from, to]) => form.replace(from, to), word);
}
