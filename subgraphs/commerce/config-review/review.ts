import { isDeepStrictEqual } from 'node:util';
import type { Configuration } from '../../../shared/config/configuration.js';
import type { AnyEditableSection } from '../../../shared/config/editable.js';
import { type ProposedEdit, previewEdit } from '../../../shared/config/editing/preview-edit.js';
import type { EntryAddress } from '../../../shared/config/entries/identity.js';
import type { Catalog } from '../catalog/catalog.js';
import type { ConfigEditPreview } from '../generated/admin.js';
import { countPage, describePage, pagesOf } from './page-impact.js';
import { channelsWithoutShipping, countRisks, noShippingIn, priceRisks } from './risks.js';
import { UnknownNames } from './unknown-names.js';

/** What an edit would do to the shop. */
export function reviewEdit(
  catalog: Catalog,
  before: Configuration,
  section: AnyEditableSection,
  edit: ProposedEdit,
): ConfigEditPreview {
  const { after, id } = previewEdit(before, section, edit);
  const address = { section: section.key, id: id ?? edit.id ?? '' };
  const isGone = id === undefined;
  const pages = pagesOf(isGone ? before : after, address).flatMap((page) => {
    const [was, is] = [before, after].map((config) => countPage(catalog, config, page));
    return is === undefined ? [] : [{ page, was, is }];
  });
  // A new dynamic category had no page, and one that is deleted is meant to lose it.
  const isOwnPage = section.key === 'dynamicCategories';
  const isNew = !before.entries(section).some((it) => it.id === id);
  const judged = catalog.viewsByCatalog.size === 0 || (isOwnPage && isGone) ? [] : pages;
  const isAnywhere = pages.some(({ is }) => is > 0);
  return {
    pages: pages.map(({ page, was, is }) => ({
      channel: page.channel,
      page: describePage(page),
      before: was,
      after: is,
    })),
    risks: [
      ...judged.flatMap(({ page, was, is }) =>
        countRisks(page, isOwnPage && isNew && !isAnywhere ? undefined : was, is),
      ),
      ...priceRisks(catalog, { before, after }, address),
    ],
    unknownNames: isGone ? [] : new UnknownNames(catalog, after).in(address),
  };
}

export interface ConfigWarning extends EntryAddress {
  readonly message: string;
}

/** Judges a whole configuration: what each entry names in vain or empties, and what it reprices from `inForce`. */
export function* reviewConfiguration(
  catalog: Catalog,
  config: Configuration,
  inForce: Configuration,
): Iterable<ConfigWarning> {
  const names = new UnknownNames(catalog, config);
  const { stored } = config.entrySet;
  const hasProducts = catalog.viewsByCatalog.size > 0;
  const hasRun = inForce.entrySet.stored.length > 0;
  for (const entry of stored) {
    const { section, id } = entry;
    const warn = (message: string) => ({ section, id, message });
    yield* names.in(entry).map(warn);

    const emptied = (hasProducts ? pagesOf(config, entry) : []).filter(
      (it) => countPage(catalog, config, it) === 0,
    );
    const without = emptied.length > 0 ? config.assuming(stored.filter((it) => it !== entry)) : config;
    for (const page of emptied) {
      // Where the page is empty without this entry too, another is to blame.
      const risks = countRisks(page, countPage(catalog, without, page), 0);
      yield* risks.map(({ message }) => warn(message));
    }

    const saved = inForce.entrySet.stored.find((it) => it.section === section && it.id === id);
    if (!hasRun || !['channels', 'campaigns'].includes(section)) continue;
    // A server applies an entry only when its file has changed.
    if (isDeepStrictEqual(saved?.source?.written, entry.written)) continue;
    const change = {
      before: inForce,
      after: inForce.assuming([...inForce.entrySet.stored.filter((it) => it !== saved), entry]),
    };
    for (const { kind, message } of priceRisks(catalog, change, entry))
      if (kind === 'REPRICES') yield warn(message);
  }
  for (const id of channelsWithoutShipping(config))
    yield { section: 'channels', id, message: noShippingIn(id) };
}
