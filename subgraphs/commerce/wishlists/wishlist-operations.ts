import { z } from 'zod';
import type { Caller } from '../../../shared/auth/caller.js';
import { StoregraphError } from '../../../shared/errors.js';
import { pageOf } from '../../../shared/search/limits.js';
import { line, parseForm } from '../accounts/form-fields.js';
import { addEntry, type Entry, newEntry, removeEntry, updateEntry } from '../carts/entries.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Operations } from '../connectors/connector.js';
import type { AddEntryToWishlistInput, Wishlist as ShownWishlist } from '../generated/graph.js';
import { respond } from '../mutation-response.js';
import { itemToKeep, showItem } from '../shopping/items.js';
import type { Visit, Visits } from '../shopping/visit.js';
import {
  deleteWishlist,
  findWishlist,
  insertWishlist,
  listWishlists,
  saveWishlist,
  type Wishlist,
} from './wishlist-table.js';

const MAX_DESCRIPTION_LENGTH = 2000;

const labelForm = z.object({
  name: line.pipe(z.string('is missing')),
  description: z
    .string()
    .max(MAX_DESCRIPTION_LENGTH, `has more than ${MAX_DESCRIPTION_LENGTH} characters`)
    .nullish(),
});

const create = (visit: Visit, label: object): Promise<Wishlist> =>
  insertWishlist(visit, { ...parseForm(labelForm, label), entries: [] });

async function requireWishlist(visit: Visit, id: string): Promise<Wishlist> {
  const wishlist = id && (await findWishlist(visit, id));
  if (!wishlist) throw new StoregraphError('NOT_FOUND', 'There is no such wishlist.');
  return wishlist;
}

async function wishlistToAddTo(visit: Visit, input: AddEntryToWishlistInput): Promise<Wishlist> {
  const { wishlistId, newWishlistName: name, newWishlistDescription: description } = input;
  if (wishlistId) return requireWishlist(visit, wishlistId);
  const first = name ? undefined : await findWishlist(visit);
  return first ?? create(visit, { name: name || 'Wishlist', description });
}

async function editEntries(visit: Visit, id: string, edit: (entries: readonly Entry[]) => Entry[]) {
  const wishlist = await requireWishlist(visit, id);
  return saveWishlist(visit, { ...wishlist, entries: edit(wishlist.entries) });
}

export function wishlistOperations(visits: Visits, catalog: Catalog): Operations {
  const show = ({ scope }: Caller, wishlist: Wishlist): ShownWishlist => ({
    ...wishlist,
    get entries() {
      const shelf = catalog.shelf(scope);
      return wishlist.entries.map((it) => ({
        ...it,
        customAttrs: it.attributes,
        items: [showItem(shelf, it)],
      }));
    },
  });

  const change = (caller: Caller, done: string, work: (visit: Visit) => Promise<Wishlist>) =>
    respond(done, async () => ({ wishlist: show(caller, await visits.write(caller, work)) }));

  return {
    Query: {
      async findWishlistById(_, { id }, caller) {
        const wishlist = await visits.read(caller, (visit) => findWishlist(visit, id));
        return wishlist ? show(caller, wishlist) : null;
      },
      async findWishlists(_, args, caller) {
        const { offset, limit } = pageOf(args.offset, args.limit);
        const all = await visits.read(caller, listWishlists);
        const wishlists = all.slice(offset, offset + limit).map((wishlist) => show(caller, wishlist));
        return { offset, limit, count: wishlists.length, total: all.length, wishlists };
      },
    },
    Mutation: {
      createWishlist: (_, { createWishlistInput }, caller) =>
        change(caller, 'The wishlist was created.', (visit) => create(visit, createWishlistInput)),
      updateWishlist: (_, { updateWishlistInput: input }, caller) =>
        change(caller, 'The wishlist was updated.', async (visit) => {
          const wishlist = await requireWishlist(visit, input.wishlistId);
          const label = parseForm(labelForm, { ...wishlist, ...input, name: input.name ?? wishlist.name });
          return saveWishlist(visit, { ...wishlist, ...label });
        }),
      removeWishlist: (_, { wishlistId }, caller) =>
        change(caller, 'The wishlist was removed.', async (visit) =>
          deleteWishlist(visit, await requireWishlist(visit, wishlistId)),
        ),
      addEntryToWishlist: (_, { addEntryToWishlistInput: input }, caller) =>
        change(caller, 'The item is on your wishlist.', async (visit) => {
          const entry = newEntry(itemToKeep(catalog.shelf(caller.scope), input.itemId), input);
          const wishlist = await wishlistToAddTo(visit, input);
          return saveWishlist(visit, { ...wishlist, entries: addEntry(wishlist.entries, entry) });
        }),
      updateWishlistEntry: (_, { updateWishlistEntryInput: input }, caller) =>
        change(caller, 'The wishlist was updated.', (visit) =>
          editEntries(visit, input.wishlistId, (entries) => updateEntry(entries, input.entryId, input)),
        ),
      removeEntryFromWishlist: (_, { removeEntryFromWishlistInput: input }, caller) =>
        change(caller, 'The item was removed.', (visit) =>
          editEntries(visit, input.wishlistId, (entries) => removeEntry(entries, input.entryId)),
        ),
    },
  };
}
