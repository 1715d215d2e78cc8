import { spacedWords } from './names.js';

/** Shoppers never see an attribute whose name starts with this. */
export const PRIVATE_PREFIX = 'private.';

/** What the shop's settings say of an attribute: private, public, or nothing. */
export type PrivacySetting = (attribute: string) => boolean | undefined;

const CONFIDENTIAL = new RegExp(
  ` (${[
    'costs?|costprice|unitcost|cogs|margins?|markup|profit|wholesale\\w*|suppliers?',
    '(purchase|purchasing|buy|buying|trade|dealer|vendor) price',
    'ek|einkauf\\w*|lieferant\\w*|marge|fournisseur|prix d achat|coût|coste|costo|margen|margine|proveedor',
    'fornitore|inkoop\\w*|leverancier|custo|margem|fornecedor|закуп\\S*|себестоимость|поставщик',
  ].join('|')}) `,
);
const PAID_BY_SHOPPERS = / (shipping|delivery|postage|freight) /;

/** Whether a name suggests what the shop pays or earns, or whom it buys from. */
export function looksConfidential(name: string): boolean {
  const words = spacedWords(name);
  return CONFIDENTIAL.test(words) && !PAID_BY_SHOPPERS.test(words);
}
