import { symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { PDFDocument, PDFHexString, PDFName } from 'pdf-lib';
import { expect, test } from 'vitest';
import { inParts } from '../../../shared/feeds/documents/parts.js';
import { importFeed } from '../../../shared/feeds/import/import-feed.js';
import { fileSource } from '../../../shared/feeds/source.js';
import { readRecord } from '../../../shared/feeds/storage/snapshot.js';
import { article, newShop } from '../../support/shop.js';

async function pdf(pages, title = undefined) {
  const document = await PDFDocument.create();
  if (title) document.setTitle(title);
  for (const text of pages) document.addPage().drawText(text, { x: 20, y: 800, size: 8, lineHeight: 10 });
  return document.save();
}

/** Says that it is encrypted, under a password that is not the empty one. */
async function lockedPdf() {
  const document = await PDFDocument.create();
  const [O, U] = ['ab', 'cd'].map((byte) => PDFHexString.of(byte.repeat(32)));
  const encryption = document.context.obj({ Filter: 'Standard', V: 1, R: 2, P: -4, O, U });
  document.context.trailerInfo.Encrypt = document.context.register(encryption);
  return document.save({ useObjectStreams: false });
}

const imported = (id, path, attributes = {}) => article(id, attributes, { '@import': { path } });

async function shopWithDocuments() {
  const shop = newShop();
  shop.configure({ feeds: { documents: '../documents' } });
  shop.file(
    'documents/guides/wool.pdf',
    await pdf(['Wash cold.\nDry flat.', 'Never wring.'], 'Caring for mérino'),
  );
  const send = (operations, options = {}) => {
    const feed = shop.file('feed.jsonl', operations.map((it) => JSON.stringify(it)).join('\n'));
    return shop.withStore((store) => importFeed(store, [fileSource(feed)], options));
  };
  const stored = (id) =>
    shop.withStore(
      async ({ database }) => (await readRecord(database.read, 'articles', 'default', id))?.attributes,
    );
  return { shop, send, stored };
}

test('a PDF gives the title and the body, and given attributes win', async () => {
  const { shop, stored } = await shopWithDocuments();
  shop.file('documents/untitled.pdf', await pdf(['Oiling oak\nTwice a year.']));
  await shop.import([
    imported('wool', '/guides/wool.pdf', { category: ['PDF'] }),
    imported('named', 'guides\\wool.pdf', { title: 'Wool' }),
    imported('oak', 'untitled.pdf', { body: 'Ours.' }),
  ]);
  const body = 'Wash cold.\nDry flat.\n\nNever wring.';
  expect(await stored('wool')).toEqual({ title: 'Caring for mérino', body, category: ['PDF'] });
  expect(await stored('named')).toEqual({ title: 'Wool', body });
  expect(await stored('oak')).toEqual({ title: 'Oiling oak', body: 'Ours.' });
});

test.each([false, true])('a PDF that cannot be read fails its own record alone (full: %s)', async (full) => {
  const { shop, send, stored } = await shopWithDocuments();
  symlinkSync(shop.file('outside.pdf', await pdf(['Private'])), join(shop.folder, 'documents/link.pdf'));
  shop.file('documents/text.pdf', 'Not a PDF at all');
  shop.file('documents/empty.pdf', '');
  shop.file('documents/locked.pdf', await lockedPdf());
  truncateSync(shop.file('documents/huge.pdf', ''), 65 * 2 ** 20);
  await shop.import([article('bad0', { title: 'Earlier' })]);

  const causes = {
    'text.pdf': 'It is not a PDF file, or is damaged.',
    'empty.pdf': 'It is not a PDF file, or is damaged.',
    'locked.pdf': 'It needs a password.',
    'absent.pdf': 'There is no such file in feeds.documents.',
    '/../outside.pdf': 'It is outside feeds.documents.',
    'link.pdf': 'It is outside feeds.documents.',
    guides: 'It is not a file.',
    'huge.pdf': 'It is over 64 MiB.',
  };
  const bad = Object.keys(causes).map((path, at) => imported(`bad${at}`, path));
  const report = await send([...bad, imported('good', 'guides/wool.pdf')], { full });
  expect(report).toMatchObject({ refused: false, applied: 1, rejected: 8, records: 2 });
  expect(report.errors.map(({ line, code, message }) => [line, code, message])).toEqual(
    Object.entries(causes).map(([path, cause], at) => [
      at + 1,
      'UNREADABLE_DOCUMENT',
      `Cannot import "${path}". ${cause}`,
    ]),
  );
  expect(await stored('bad0')).toEqual({ title: 'Earlier' });
});

test('a PDF with too much text is refused, and the next one is read', async () => {
  const { shop, send, stored } = await shopWithDocuments();
  const document = await PDFDocument.create();
  const lines = `${'wool'.repeat(2500)}\n`.repeat(43);
  const page = document.addPage();
  page.drawText(lines, { x: 20, y: 800, size: 0.05, lineHeight: 10 });
  for (let copy = 0; copy < 9; copy++) document.addPage(page);
  shop.file('documents/long.pdf', await document.save());

  const { errors } = await send([imported('long', 'long.pdf'), imported('wool', 'guides/wool.pdf')]);
  expect(errors.map(({ message }) => message)).toEqual(['Cannot import "long.pdf". Its text is over 4 MiB.']);
  expect((await stored('wool')).title).toBe('Caring for mérino');
});

test('a small PDF that unpacks past the memory limit is refused, and the next one is read', async () => {
  const { shop, send, stored } = await shopWithDocuments();
  const document = await PDFDocument.create();
  const { context } = document;
  const spaces = context.register(
    context.stream(deflateSync(Buffer.alloc(2 ** 24, ' ')), { Filter: 'FlateDecode' }),
  );
  document.addPage().node.set(PDFName.of('Contents'), context.obj(Array(64).fill(spaces)));
  shop.file('documents/bomb.pdf', await document.save());

  const { errors } = await send([imported('bomb', 'bomb.pdf'), imported('wool', 'guides/wool.pdf')]);
  expect(errors).toMatchObject([{ message: expect.stringContaining('512 MiB of memory') }]);
  expect((await stored('wool')).title).toBe('Caring for mérino');
});

test('patches to an article whose PDF failed go with it, and a delta with nothing else is refused', async () => {
  const { send } = await shopWithDocuments();
  const failing = [imported('a', 'absent.pdf'), { op: 'add', path: '/items/a/attributes/rating', value: 5 }];
  expect(await send([...failing, article('b', { title: 'B' })])).toMatchObject({
    refused: false,
    rejected: 2,
  });
  expect(await send(failing)).toMatchObject({ refused: true });
});

test('a long text is cut into parts within the size rule, and loses nothing but gaps', () => {
  const piece = fc.tuple(fc.constantFrom('word ', 'é', '😀', 'line\n', 'end.\n\n'), fc.nat(20_000));
  const keepsAll = fc.property(fc.array(piece, { maxLength: 4 }), (pieces) => {
    const text = pieces.map(([unit, count]) => unit.repeat(count)).join('');
    const parts = [inParts(text)].flat();
    const fit = parts.every((part) => Buffer.byteLength(part) <= 32 * 1024 && part.isWellFormed());
    return fit && parts.join('').replace(/\s/g, '') === text.replace(/\s/g, '');
  });
  fc.assert(keepsAll, { numRuns: 50 });
});
