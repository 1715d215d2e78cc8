import { cpSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Client } from '../../support/client.js';
import { article, eventually, newShop, product, Shop, startShop, TOPOLOGIES } from '../../support/shop.js';

const fed = (id, more = {}) =>
  article(id, { title: `About ${id}`, publication_date: 1700000000000, ...more });
const feed = [
  product('desk', { title: 'Desk', price: 90 }),
  ...['notes', 'roles', 'versions', 'review', 'faulty', 'invalid'].map((id) => fed(id)),
  fed('form', { product_ids: 'a, b', category: 'Care', rating: 4.5, sizes: [1, 2] }),
  article('regional', { title: 'Plugs' }, { views: { uk: { attributes: { title: 'Three pins' } }, eu: {} } }),
];

const FAULTY = `export default {
  label: 'Faulty', role: 'editor',
  run({ comment, unpublish }) { comment('Half done'); unpublish(); throw new Error('secret path'); },
};`;

/** The admin API as the holder of one key uses it. */
function deskOf(shop, key = shop.adminKey) {
  const call = (query, variables) => shop.admin(query, variables, key);
  return {
    call,
    read: async (id, fields) => (await call(`{ article(id: "${id}") { ${fields} } }`)).article,
    create: async (attributes, id = undefined) =>
      (
        await call(
          'mutation($id: String, $attributes: JSON!) { createArticle(id: $id, attributes: $attributes) { id status } }',
          { id, attributes },
        )
      ).createArticle,
    edit: (id, attributes, more = '') =>
      call(
        `mutation($attributes: JSON) { editArticle(id: "${id}", attributes: $attributes, ${more}) { id } }`,
        { attributes },
      ),
    run: async (id, action, input = undefined, more = '') =>
      (
        await call(
          `mutation($input: JSON) { runArticleAction(id: "${id}", action: "${action}", input: $input, ${more}) { message } }`,
          { input },
        )
      ).runArticleAction,
  };
}

const shown = async (client, id, fields = 'title', more = '') =>
  (await client.query(`{ findArticleById(id: "${id}", ${more}) { ${fields} } }`)).findArticleById;
const found = async (client, text) =>
  (await client.query(`{ findArticles(text: "${text}") { items { id } } }`)).findArticles.items.map(
    ({ id }) => id,
  );

describe.each(TOPOLOGIES)('%s', (topology) => {
  const shop = new Shop();
  let ada, bo, eve, merchandiser;
  beforeAll(async () => {
    cpSync('examples/workflows', shop.config, { recursive: true });
    shop.file('config/faulty.mjs', FAULTY);
    shop.configure({ workflows: { faulty: { module: './faulty.mjs' } } });
    await shop.import(feed);
    await shop.serve({ topology });
    const holder = async (name, role) =>
      deskOf(
        shop,
        (await shop.admin(`mutation { issueAdminKey(name: "${name}", role: ${role}) { secret } }`))
          .issueAdminKey.secret,
      );
    [ada, bo] = [await holder('Ada', 'author'), await holder('Bo', 'author')];
    [eve, merchandiser] = [await holder('Eve', 'editor'), await holder('Max', 'merchandiser')];
  });
  afterAll(() => shop.close());

  test('a new article is public between its publishing and its unpublishing, and each step is recorded', async () => {
    const everywhere = async () => [
      await shown(shop, 'oiling_teak'),
      await found(shop, 'teak'),
      (await shop.query('{ findItemById(id: "desk") { article { id } } }')).findItemById.article,
      (await shop.request('GET', '/api/v1/core/?catalog_name=default&q=teak')).json.response.numFound,
    ];
    const nowhere = [null, [], null, 0];
    const created = await ada.create({ title: 'Oiling teak', product_ids: ['desk'] });
    expect([created, await everywhere()]).toEqual([{ id: 'oiling_teak', status: 'DRAFT' }, nowhere]);
    expect((await ada.create({ title: 'Oiling teak' })).id).toBe('oiling_teak_2');
    expect(
      await ada.call('{ articles(text: "TEAK oil", status: DRAFT, limit: 1) { total items { title } } }'),
    ).toEqual({
      articles: { total: 2, items: [{ title: 'Oiling teak' }] },
    });

    await eve.run('oiling_teak', 'publish');
    expect(await everywhere()).toEqual([{ title: 'Oiling teak' }, ['oiling_teak'], { id: 'oiling_teak' }, 1]);
    expect((await shown(shop, 'oiling_teak', 'publishedAt')).publishedAt).toMatch(/^20\d\d-/);
    await eve.run('oiling_teak', 'unpublish');
    expect(await everywhere()).toEqual(nowhere);

    await eve.run('oiling_teak', 'delete');
    expect(await eve.read('oiling_teak', 'id')).toBeNull();
    const { articleRuns } = await ada.call(
      '{ articleRuns(articleId: "oiling_teak") { items { actor action } } }',
    );
    expect(articleRuns.items.map(({ actor, action }) => `${actor} ${action}`)).toEqual([
      'Eve delete',
      'Eve unpublish',
      'Eve publish',
      'Ada create',
    ]);
  });

  test("the actions offered depend on the caller's role and the article's state", async () => {
    const offered = async (admin) =>
      (await admin.read('roles', 'actions { name }')).actions.map(({ name }) => name);
    expect([await offered(ada), await offered(eve)]).toEqual([
      ['comment'],
      ['comment', 'unpublish', 'faulty'],
    ]);
    await expect(ada.run('roles', 'unpublish')).rejects.toThrow('FORBIDDEN: This needs the role editor');
    await expect(eve.run('roles', 'publish')).rejects.toThrow('CONFLICT');
    await expect(eve.run('roles', 'burn')).rejects.toThrow(
      'NOT_FOUND: There is no action "burn". Known: comment',
    );
    await expect(merchandiser.read('roles', 'id')).rejects.toThrow('FORBIDDEN');

    await ada.edit('roles', { title: 'Zebras' });
    expect(await offered(ada)).toEqual(['comment', 'discard', 'requestReview']);
    expect([await shown(shop, 'roles'), await found(shop, 'zebras')]).toEqual([{ title: 'About roles' }, []]);
    await ada.run('roles', 'discard');
    expect(await ada.read('roles', 'title hasUnpublishedChanges')).toEqual({
      title: 'About roles',
      hasUnpublishedChanges: false,
    });
  });

  test('an article has several comments, which their authors and editors may edit', async () => {
    await ada.run('notes', 'comment', { text: '<b>Giraffe</b>' });
    await bo.run('notes', 'comment', { text: 'Second' });
    await expect(bo.run('notes', 'comment', { text: ' ' })).rejects.toThrow('text: This is required');
    const [first, second] = (await bo.read('notes', 'comments { id isEditable }')).comments;
    expect([first.isEditable, second.isEditable]).toEqual([false, true]);

    const reword = (admin, { id }) =>
      admin.call(`mutation { editArticleComment(id: "${id}", text: "Reworded") { id } }`);
    await expect(reword(ada, second)).rejects.toThrow('FORBIDDEN');
    await reword(bo, second);
    await reword(eve, second);
    expect((await ada.read('notes', 'comments { author text editedAt }')).comments).toEqual([
      { author: 'Ada', text: '<b>Giraffe</b>', editedAt: null },
      { author: 'Bo', text: 'Reworded', editedAt: expect.any(String) },
    ]);
    expect(await found(shop, 'giraffe')).toEqual([]);
  });

  test("a shop's own action describes its form, checks its input and records its runs", async () => {
    await ada.edit('review', { body: 'New.' });
    const { actions } = await ada.read(
      'review',
      'actions { label form { name kind required options value } }',
    );
    expect(actions.at(-1)).toEqual({
      label: 'Request review',
      form: [
        { name: 'team', kind: 'CHOICE', required: true, options: ['Copy', 'Legal'], value: 'Copy' },
        { name: 'due', kind: 'DATE', required: false, options: null, value: null },
      ],
    });
    for (const input of [{ team: 'Sales' }, { due: 'Friday' }, { other: 1 }]) {
      await expect(ada.run('review', 'requestReview', input)).rejects.toThrow('The input is not valid');
    }
    await expect(ada.run('review', 'requestReview')).rejects.toThrow('Write a description first.');
    await ada.edit('review', { description: 'Short.' });
    expect(await ada.run('review', 'requestReview', { due: '2027-01-08' })).toEqual({
      message: 'Copy has been asked.',
    });
    expect(
      await ada.read('review', 'comments { text } runs(limit: 3) { total items { action succeeded input } }'),
    ).toEqual({
      comments: [{ text: 'Copy: please review by 2027-01-08.' }],
      runs: {
        total: 4,
        items: [
          { action: 'requestReview', succeeded: true, input: { team: 'Copy', due: '2027-01-08' } },
          { action: 'edit', succeeded: true, input: { attributes: { description: 'Short.' } } },
          { action: 'requestReview', succeeded: false, input: { team: 'Copy' } },
        ],
      },
    });
  });

  test('an action that throws changes nothing', async () => {
    await expect(eve.run('faulty', 'faulty')).rejects.toThrow('INTERNAL_SERVER_ERROR');
    expect(await eve.read('faulty', 'status comments { id } runs { items { succeeded message } }')).toEqual({
      status: 'PUBLISHED',
      comments: [],
      runs: { items: [{ succeeded: false, message: 'Something went wrong. The server log has the cause.' }] },
    });
  });

  test('a form that is sent back whole edits only what was changed in it', async () => {
    const { form } = await ada.read('form', 'form { name value }');
    const values = Object.fromEntries(form.map(({ name, value }) => [name, value ?? '']));
    expect(values).toMatchObject({
      product_ids: ['a', 'b'],
      category: ['Care'],
      rating: 4.5,
      sizes: ['1', '2'],
    });
    const body = 'A long paragraph. '.repeat(1000).trim();
    await ada.edit('form', { ...values, rating: null, body: `${body}\n\n${body}` });
    expect(await ada.read('form', 'editedAttributes')).toEqual({ editedAttributes: ['body', 'rating'] });
    await eve.run('form', 'publish');
    expect(await shown(shop, 'form', 'body customAttrs { name }')).toEqual({
      body: `${body}\n\n${body}`,
      customAttrs: [{ name: 'sizes' }],
    });
  });

  test("an edit may concern one view, or the article's list of views", async () => {
    await eve.edit('regional', { title: 'Fused plugs' }, 'view: "uk", views: ["uk", "ie"]');
    await eve.run('regional', 'publish');
    const titles = ['uk', 'ie', 'eu'].map((view) => shown(shop, 'regional', 'title', `viewId: "${view}"`));
    expect(await Promise.all(titles)).toEqual([{ title: 'Fused plugs' }, { title: 'Plugs' }, null]);
  });

  test('of two edits to one version one wins, and a version that was not read is not published', async () => {
    const edits = await Promise.allSettled(
      [ada, bo].map((admin, at) => admin.edit('versions', { title: `By ${at}` }, 'version: 0')),
    );
    expect(edits.map(({ reason }) => reason?.message.split(':')[0]).sort()).toEqual(['CONFLICT', undefined]);
    await expect(eve.run('versions', 'publish', null, 'version: 0')).rejects.toThrow('has changed meanwhile');
  });

  test.each([
    [() => ada.create({ body: 'Untitled' }), 'BAD_USER_INPUT: The article is not valid. title'],
    [() => ada.create({ title: 'A' }, 'a:b'), 'BAD_USER_INPUT: The id is not valid'],
    [() => ada.create({ title: 'A' }, 'notes'), 'CONFLICT: There is already an article "notes"'],
    [() => ada.edit('absent', {}), 'NOT_FOUND'],
    [() => ada.edit('invalid', ['title']), 'BAD_USER_INPUT: attributes must be an object'],
    [() => ada.edit('invalid', { title: 'x'.repeat(40_000) }), 'BAD_USER_INPUT: title is over 32 KiB'],
    [
      () => ada.edit('invalid', { publication_date: '1/2/27' }),
      'BAD_USER_INPUT: publication_date must be a date',
    ],
    [() => ada.edit('invalid', { title: 'A' }, 'view: "uk"'), 'does not name the view "uk"'],
  ])('bad input %# is refused', async (attempt, message) => {
    await expect(attempt()).rejects.toThrow(message);
  });
});

test('unpublishing, edits, comments and own articles outlast feeds and restarts, in every process', async () => {
  const shop = await startShop({ feed: [fed('hidden'), fed('edited', { description: 'Old' })] });
  const replica = new Client(await shop.startServer());
  const root = deskOf(shop);
  await root.run('hidden', 'unpublish');
  await root.run('hidden', 'comment', { text: 'Out of season' });
  await root.edit('edited', { title: 'Ours' });
  await root.create({ title: 'Own' });
  for (const id of ['edited', 'own']) await root.run(id, 'publish');
  await shop.import([fed('hidden', { body: 'New' }), fed('edited', { description: 'New' })], { full: true });

  const listed = async (client) =>
    (await client.query('{ findArticles { items { title description } } }')).findArticles.items;
  const expected = [
    { title: 'Own', description: '' },
    { title: 'Ours', description: 'New' },
  ];
  await eventually(async () => expect(await listed(replica)).toEqual(expected));
  await shop.stop();
  await shop.serve();
  expect(await listed(shop)).toEqual(expected);
  expect(await root.read('hidden', 'status comments { text }')).toEqual({
    status: 'DRAFT',
    comments: [{ text: 'Out of season' }],
  });

  await root.edit('edited', null, 'reset: ["title"]');
  await root.run('edited', 'publish');
  expect(await shown(shop, 'edited')).toEqual({ title: 'About edited' });
});

test.each([
  ['export default { label: "A", role: "owner", run() {} }', 'role: Invalid option'],
  ['export default { label: "A", role: "author" }', 'run: Expected a function'],
  [
    'export default { label: "A", role: "author", run() {}, form: [{ name: "a", label: "A", kind: "CHOICE" }] }',
    'has options',
  ],
])('the module `%s` stops the start', async (source, message) => {
  const shop = newShop();
  shop.file('config/action.mjs', source);
  shop.configure({ workflows: { mine: { module: './action.mjs' } } });
  await expect(shop.serve()).rejects.toThrow(message);
});

test('an edit takes its values from variables, and leaves an attribute whose variable is not given', async () => {
  const shop = await startShop({ feed: [fed('care')] });
  const edit =
    'mutation($title: String) { editArticle(id: "care", attributes: { title: $title }) { title } }';
  expect(await shop.admin(edit, { title: 'Care' })).toEqual({ editArticle: { title: 'Care' } });
  expect(await shop.admin(edit, {})).toEqual({ editArticle: { title: 'Care' } });
});
