import { describeValue, FeedError } from '../../errors.js';
import { put } from '../../record.js';
import { splitList, withListValues, zipNumbered } from '../rows/cell-syntax.js';
import { codeFields, columnFields, contentFields, imageFields, namedFields } from '../rows/content.js';
import { foldHeading } from '../rows/headings.js';
import { type Fields, fieldsFrom, type Layout, type Table } from '../rows/layout.js';
import { availabilityOf, isCounted, priceFields, stockFields } from '../rows/offer.js';
import type { Row } from '../rows/row.js';

/** A plug-in's field may have any name. */
const NOT_META = '^(?!meta|мета)';
const ATTRIBUTE = '(?=.*(?:attribut|atribut|eigenschap|ат+рибут))(?=.*\\d)';
const SALE = '(?=.*(?:sale|angebot|promo|rebaja|oferta|saldo|offerta|vendita|actie|скидк|продаж|акци))';

// Headings in English, German, French, Spanish, Italian, Dutch, Portuguese and Russian. Cells are not translated.
// Translations get reworded between releases, so the longer ones are matched by their key words.
const COLUMNS = {
  id: 'ID',
  kind: 'Type|Typ|Tipo|Тип',
  sku: 'SKU|Artikelnummer|Art.-Nr.|UGS|COD|REF|Артикул',
  barcode: /^gtinupcean/,
  parent:
    'Parent|Übergeordnetes Produkt|Übergeordnet|Superior|Padre|Genitore|Hoofd|Ascendente|Produto ascendente|Pai|Родительский|Родитель',
  title: 'Name|Nom|Nombre|Nome|Naam|Имя|Название',
  published: 'Published|Veröffentlicht|Publié|Publicado|Pubblicato|Gepubliceerd|Опубликован|Опубликовано',
  visibility:
    'Visibility in catalog|Visibility in catalogue|Sichtbarkeit im Katalog|Katalogsichtbarkeit|' +
    'Visibilité dans le catalogue|Visibilidad en el catálogo|Visibilità nel catalogo|Zichtbaarheid in catalogus|' +
    'Visibilidade no catálogo|Видимость в каталоге',
  summary:
    'Short description|Kurzbeschreibung|Description courte|Descripción corta|Breve descrizione|Korte omschrijving|' +
    'Korte beschrijving|Descrição curta|Descrição breve|Короткое описание|Краткое описание',
  description:
    'Description|Beschreibung|Descripción|Descrizione|Beschrijving|Omschrijving|Descrição|Описание',
  price:
    'Regular price|Regulärer Preis|Normaler Preis|Tarif régulier|Prix de base|Precio normal|Prezzo di listino|' +
    'Reguliere prijs|Normale prijs|Preço normal|Базовая цена|Обычная цена|Preço',
  salePrice:
    'Sale price|Angebotspreis|Tarif promo|Prix promo|Precio rebajado|Precio de oferta|Prezzo in offerta|' +
    'Prezzo scontato|Actieprijs|Aanbiedingsprijs|Preço promocional|Preço de promoção|Акционная цена|Цена распродажи',
  saleStart: new RegExp(
    `${NOT_META}${SALE}.*(start|beginnt|gultigab|debut|empieza|partenza|inizi|comeca|inici|начал)`,
  ),
  saleEnd: new RegExp(`${NOT_META}${SALE}.*(ends|endet|gultigbis|defin|termin|fine|einddatum|fim|окончан)`),
  availability:
    'In stock?|Vorrätig?|Auf Lager?|En stock ?|¿En inventario?|¿Existencias?|¿Hay existencias?|Disponibile?|Op voorraad?|' +
    'Em estoque?|Em stock?|В наличии?|Наличие',
  stock: 'Stock|Bestand|Lager|Lagerbestand|Inventario|Magazzino|Voorraad|Estoque|Запасы|Остаток',
  backorders: new RegExp(
    `${NOT_META}.*(backorder|ruckstande|enrupture|reservas|arretrati|nabestelling|encomendas|задержанн|предзаказ)`,
  ),
  taxStatus:
    'Tax status|Steuerstatus|État de la TVA|Estado del impuesto|Stato delle imposte|Btw status|Status do imposto|' +
    'Status da taxa|Статус налога',
  taxClass:
    'Tax class|Steuerklasse|Classe de TVA|Classe TVA|Clase de impuesto|Aliquota di imposta|Belastingklasse|' +
    'Classe de imposto|Classe de taxa|Налоговый класс',
  categories: 'Categories|Kategorien|Categorías|Categorie|Categorieën|Категории',
  keywords: 'Tags|Schlagwörter|Schlagworte|Étiquettes|Etiquetas|Etichette|Tag|Метки',
  brand: 'Brands|Marken|Marques|Marcas|Marchi|Merken|Бренды',
  images: 'Images|Bilder|Imágenes|Immagine|Immagini|Afbeeldingen|Imagens|Изображения',
  url: 'External URL|Externe URL|URL externe|URL externa|URL esterna|URL esterno|URL externo|Внешний URL',
  optionName: new RegExp(`${NOT_META}${ATTRIBUTE}.*(name|nom|naam|имя|название)`),
  optionValue: new RegExp(
    `${NOT_META}${ATTRIBUTE}(?!.*(default|standa|defaut|defecto|padrao|predefin)).*(val[ueo]|wert|waarde|значени)`,
  ),
};

const MEASURE =
  /^(weight|length|width|height|gewicht|länge|breite|höhe|poids|longueur|largeur|hauteur|peso|longitud|anchura|altura|lunghezza|larghezza|altezza|lengte|breedte|hoogte|comprimento|largura|вес|длина|ширина|высота)[ _]?\(.+\)$/i;
const FEATURED =
  /^(isfeatured|(ist)?hervorgehoben|misenavant|estadestacado|inprimopiano|uitgelicht|emdestaque|рекомендуемыи)$/;

const isVariation = (row: Row): boolean => /\bvariation\b/i.test(row.get('kind') ?? '');
const idOf = (row: Row): string | undefined => row.get('sku') ?? row.get('id');
const unlessInherited = (text: string | undefined) => (text?.toLowerCase() === 'parent' ? undefined : text);

function ownFields(row: Row, kind: 'option' | 'detail', table: Table): Fields {
  const names = row.numbered('optionName');
  const named = zipNumbered(
    names,
    new Map([...row.numbered('optionValue')].filter(([number]) => names.has(number))),
  );
  const fields = fieldsFrom(columnFields(row, table), namedFields(withListValues(named, ','), kind, table));
  if (isVariation(row)) delete fields.featured;
  else if (typeof fields.featured === 'number') fields.featured = fields.featured === 1;
  return fields;
}

function offerFields(row: Row, table: Table): Fields {
  const isTaxed = /^taxable$/i.test(row.get('taxStatus') ?? 'taxable');
  return {
    ...priceFields(row, table),
    ...stockFields(row, table, isCounted(row, true) && unlessInherited(row.get('stock')) !== undefined),
    availability: availabilityOf(row, table),
    tax_class: isTaxed ? unlessInherited(row.get('taxClass')) : 'none',
    ...codeFields(row, table),
    ...imageFields([row], 'images', table),
  };
}

/** A variation names its parent by SKU, or as `id:123`, and may stand anywhere in the file. */
export const woocommerce: Layout = {
  name: 'WooCommerce',
  recognizedBy: [
    COLUMNS.kind,
    COLUMNS.title,
    COLUMNS.price,
    `${COLUMNS.sku}|ID`,
    // In Portuguese the columns above have everyday names, which any table may have.
    [COLUMNS.price.replace(/\|Preço$/, ''), COLUMNS.published, COLUMNS.visibility, COLUMNS.parent].join('|'),
  ],
  columns: COLUMNS,
  attributeOf: (heading) =>
    FEATURED.test(foldHeading(heading)) ? 'featured' : MEASURE.test(heading) ? heading : undefined,
  ignored: new RegExp(`^${ATTRIBUTE}|stockfaible|lagevoorraad|baix[oa]|bajo|bassa|geringe`),
  syntax: {
    hasEntities: true,
    categories: (text) => splitList(text).map((path) => path.split('>')),
    // The export writes a line break as `\n`, and those two characters as `\\n`.
    description: (text) => text.replace(/\\\\n|\\n/g, (escaped) => (escaped === '\\n' ? '\n' : '\\n')),
  },
  productOf: (row) => (isVariation(row) ? row.get('parent')?.replace(/^id: /, 'id:') : idOf(row)),
  aliasesOf: (row) => (!isVariation(row) && row.get('id') ? [`id:${row.get('id')}`] : []),
  build(rows, table) {
    const parents = rows.filter((row) => !isVariation(row));
    const parent = parents.at(-1);
    if (!parent) {
      const message = `The parent ${describeValue(rows[0].get('parent'))} is not in this file. Export it with its variations.`;
      throw new FeedError('MISSING_PARENT', message);
    }
    if (parents.length > 1) table.warn('DUPLICATE_ID', idOf(parent) ?? '', parent.line);

    const shared = ownFields(parent, 'detail', table);
    const variants: Record<string, { attributes: Fields }> = {};
    for (const row of rows.filter(isVariation)) {
      const own = ownFields(row, 'option', table);
      const id = [row.get('sku'), row.get('id')].find(
        (it) => it && it !== idOf(parent) && !Object.hasOwn(variants, it),
      );
      put(variants, id ?? `${idOf(parent)}-${Object.values(own).join('-')}`, {
        attributes: fieldsFrom(own, offerFields(row, table)),
      });
      // The parent lists every choice, and would otherwise match a filter that no variation meets.
      for (const label of row.numbered('optionName').values()) {
        const { names } = table.columns;
        if (Object.hasOwn(own, names.option(label)) && Array.isArray(shared[names.detail(label)]))
          delete shared[names.detail(label)];
      }
    }
    const attributes = fieldsFrom(shared, contentFields(parent, table), offerFields(parent, table));
    return rows.some(isVariation) ? { attributes, variants } : { attributes };
  },
};
