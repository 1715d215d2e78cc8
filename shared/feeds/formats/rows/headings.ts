import { foldName, spacedWords } from '../../names.js';
import { RESERVED } from '../../normalize/reserved.js';
import { looksConfidential, PRIVATE_PREFIX } from '../../privacy.js';
import { renamer } from '../../settings.js';
import type { ReadContext } from '../reader.js';

/** Headings match in any letter case, and with or without accents, spaces and punctuation. */
export function foldHeading(heading: string): string {
  return heading
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}%]+/gu, '');
}

/** `Frame Colour` becomes `frame_colour`, and `Colour` the reserved `color`. */
export function attributeName(heading: string): string {
  const name = heading
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}_]+/gu, ' ')
    .trim()
    .replaceAll(' ', '_');
  return name === 'colour' ? 'color' : name || heading;
}

const GOVERNING = new RegExp(
  ` (${[
    'prices?|sale|discount\\w*|promo|surcharge|stock|instock|qty|quantity|inventory|on hand|backorders?',
    'availab\\w+|status|visib\\S+|(un)?published|online|hidden|(in)?active|enabled|disabled|archived|draft|discontinued',
    '\\S*preis|\\S*bestand|lager|prix|tarif|precio|prezzo|\\S*prijs|preço|цена|estoque|voorraad|existencias|остаток',
    'rabatt|remise|descuento|sconto|korting|desconto|скидка|menge|quantité|cantidad|quantità|giacenza|quantidade',
    'verfügbar\\S*|dispon[ií]\\S+|beschikbaar\\S*|наличи[еи]|sichtbar\\S*|zichtbaar\\S*|видимость|aktiv|actif|activo|attivo',
    'ativo|actief|veröffentlicht|publiée?|publicad[oa]|pubblicat[oi]|gepubliceerd|опубликован\\S*',
  ].join('|')}) `,
);
const DESCRIPTIVE =
  / (tax|low|min|minimum|minimal|max|maximum|unit|range|shipping|date|attribute|rank|label) /;

/** Whether a heading suggests that its column decides a price, the stock or what is shown. */
export function looksGoverning(heading: string): boolean {
  const words = spacedWords(heading);
  return GOVERNING.test(words) && !DESCRIPTIVE.test(words);
}

const FREE_TO_USE = new Set(['brand', 'color', 'color_group', 'size']);
const TAKEN = new Set(
  [...RESERVED.products.keys(), 'in_stock', 'sku', 'tax_class', 'on_sale', 'low_price', 'category']
    .filter((name) => !FREE_TO_USE.has(name))
    .map(foldName),
);

export const isTakenName = (name: string): boolean => TAKEN.has(foldName(name));

/** Gives a shop's own columns, options and details the names that they are stored under. */
export class AttributeNames {
  readonly renamed: (name: string) => string | undefined;
  readonly #context: ReadContext;

  constructor(context: ReadContext) {
    this.renamed = renamer(context.settings);
    this.#context = context;
  }

  /** An option called Price must not become the price. */
  option(label: string): string {
    const name = this.#own(label, 'option');
    return name === 'option_title' ? 'option' : name;
  }

  detail(label: string): string {
    return this.guarded(this.#own(label, 'detail'), label);
  }

  /** A name that looks confidential is made private, unless the shop's settings speak for it. */
  guarded(name: string, label = name): string {
    const isUndecided = looksConfidential(label) && this.#context.privacyOf(name) === undefined;
    return isUndecided && !name.startsWith(PRIVATE_PREFIX) ? `${PRIVATE_PREFIX}${name}` : name;
  }

  isPrivate(name: string): boolean {
    return name.startsWith(PRIVATE_PREFIX) || this.#context.privacyOf(name) === true;
  }

  #own(label: string, prefix: string): string {
    const name = attributeName(label);
    const chosen = this.renamed(label) ?? this.renamed(name) ?? name;
    return isTakenName(chosen) ? `${prefix}_${name}` : chosen;
  }
}
