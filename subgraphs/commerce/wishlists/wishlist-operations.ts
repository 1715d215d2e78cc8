import { z } from 'zod';
import type { Caller } from '../../../shared/auth/caller.js';
import { StoregraphError } from '../../../shared/errors.js';
import { pageOf } from '../../../shared/search/limits.js';
import { presentChosenItem, wishlistItem } from '../carts/chosen-items.js';
import { addEntry, type CartEntry, newEntry, removeEntry, updateEntry } from '../carts/entries.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Operations } from '../connector.js';
import { parseForm, textLine } from '../form-fields.js';
import type { AddEntryToWishlistInput, Wishlist as GraphWishlist } from '../generated/graph.js';
import { respond } from '../mutation-response.js';
import type { ShopperContext, ShopperContexts } from '../shopper-context.js';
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
  name: textLine.pipe(z.string('is missing')),
  description: z
    .string()
    .max(MAX_DESCRIPTION_LENGTH, `has more than ${MAX_DESCRIPTION_LENGTH} characters`)
    .nullish(),
});

const create = (context: ShopperContext, label: object): Promise<Wishlist> =>
  insertWishlist(context, { ...parseForm(labelForm, label), entries: [] });

async function requireWishlist(context: ShopperContext, id: string): Promise<Wishlist> {
  const wishlist = id && (await findWishlist(context, id));
  if (!wishlist) throw new StoregraphError('NOT_FOUND', 'There is no such wishlist.');
  return wishlist;
}

async function wishlistToAddTo(context: ShopperContext, input: AddEntryToWishlistInput): Promise<Wishlist> {
  const { wishlistId, newWishlistName: name, newWishlistDescription: description } = input;
  if (wishlistId) return requireWishlist(context, wishlistId);
  const first = name ? undefined : await findWishlist(context);
  return first ?? create(context, { name: name || 'Wishlist', description });
}

async function editEntries(
  context: ShopperContext,
  id: string,
  edit: (entries: readonly CartEntry[]) => CartEntry[],
) {
  const wishlist = await requireWishlist(context, id);
  return saveWishlist(context, { ...wishlist, entries: edit(wishlist.entries) });
}

export function wishlistOperations(contexts: ShopperContexts, catalog: Catalog): Operations {
  const present = ({ scope }: Caller, wishlist: Wishlist): GraphWishlist => ({
    ...wishlist,
    get entries() {
      const catalogView = catalog.view(scope);
      return wishlist.entries.map((it) => ({
        ...it,
        customAttrs: it.attributes,
        items: [presentChosenItem(catalogView, it)],
      }));
    },
  });

  const change = (caller: Caller, done: string, work: (context: ShopperContext) => Promise<Wishlist>) =>
    respond(done, async () => ({ wishlist: present(caller, await contexts.write(caller, work)) }));

  return {
    Query: {
      async findWishlistById(_, { id }, caller) {
        const wishlist = await contexts.read(caller, (context) => findWishlist(context, id));
        return wishlist ? present(caller, wishlist) : null;
      },
      async findWishlists(_, args, caller) {
        const { offset, limit } = pageOf(args.offset, args.limit);
        const all = await contexts.read(caller, listWishlists);
        const wishlists = all.slice(offset, offset + limit).map((wishlist) => present(caller, wishlist));
        return { offset, limit, count: wishlists.length, total: all.length, wishlists };
      },
    },
    Mutation: {
      createWishlist: (_, { createWishlistInput }, caller) =>
        change(caller, 'The wishlist was created.', (context) => create(context, createWishlistInput)),
      updateWishlist: (_, { updateWishlistInput: input }, caller) =>
        change(caller, 'The wishlist was updated.', async (context) => {
          const wishlist = await requireWishlist(context, input.wishlistId);
          const label = parseForm(labelForm, { ...wishlist, ...input, name: input.name ?? wishlist.name });
          return saveWishlist(context, { ...wishlist, ...label });
        }),
      removeWishlist: (_, { wishlistId }, caller) =>
        change(caller, 'The wishlist was removed.', async (context) =>
          deleteWishlist(context, await requireWishlist(context, wishlistId)),
        ),
      addEntryToWishlist: (_, { addEntryToWishlistInput: input }, caller) =>
        change(caller, 'The item is on your wishlist.', async (context) => {
          const entry = newEntry(wishlistItem(catalog.view(caller.scope), input.itemId), input);
          const wishlist = await wishlistToAddTo(context, input);
          return saveWishlist(context, { ...wishlist, entries: addEntry(wishlist.entries, entry) });
        }),
      updateWishlistEntry: (_, { updateWishlistEntryInput: input }, caller) =>
        change(caller, 'The wishlist was updated.', (context) =>
          editEntries(context, input.wishlistId, (entries) => updateEntry(entries, input.entryId, input)),
        ),
      removeEntryFromWishlist: (_, { removeEntryFromWishlistInput: input }, caller) =>
        change(caller, 'The item was removed.', (context) =>
          editEntries(context, input.wishlistId, (entries) => removeEntry(entries, input.entryId)),
        ),
    },
  };
}
