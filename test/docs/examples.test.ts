import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  buildClientSchema,
  getIntrospectionQuery,
  isExecutableDefinitionNode,
  parse,
  validate,
} from 'graphql';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { manifest } from '../../app/manifest.js';
import { Configuration } from '../../shared/config/configuration.js';
import { article, eventually, newShop, openShop, product } from '../support/shop.js';

const PAGES = [
  'README.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const read = (page) => readFileSync(page, 'utf8');

const examples = (language) =>
  PAGES.flatMap((page) =>
    [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(
      ([, text], index) => ({
        name: `${page}, example ${index + 1}`,
        text,
      }),
    ),
  );

describe('GraphQL examples', () => {
  let shop, shopper, publicSchema;
  beforeAll(async () => {
    shop = await openShop({ demo: true, config: { channels: { us: {} } } });
    await shop.import([
      product('sofa', { title: 'Sofa', price: 500 }),
      article('sofa_care', { title: 'Sofa care', product_ids: ['sofa'] }),
    ]);
    await eventually(() =>
      shop.query('{ findArticleById(id: "sofa_care") { id } }').then((it) => it.findArticleById.id),
    );
    shopper = await shop.signIn();
    publicSchema = buildClientSchema(await shop.query(getIntrospectionQuery()));
  });
  afterAll(() => shop.close());

  const operations = examples('graphql').filter(({ text }) =>
    parse(text).definitions.every(isExecutableDefinitionNode),
  );

  test.each(operations)('$name runs', async ({ text }) => {
    const document = parse(text);
    const isPublic = validate(publicSchema, document).length === 0;
    const [path, headers] = isPublic
      ? ['/graphql', shopper]
      : ['/admin/graphql', { authorization: `Bearer ${shop.adminKey}` }];

    // One example may be a series of steps, each of which takes ids and amounts from an earlier answer.
    const variables = {};
    for (const { name } of document.definitions) {
      const { json } = await shop.request(
        'POST',
        path,
        { query: text, operationName: name?.value, variables },
        headers,
      );
      // An ellipsis stands for an id of the reader's own.
      expect(json.errors?.map(({ extensions }) => extensions.code)).toEqual(
        text.includes('"…"') ? ['NOT_FOUND'] : undefined,
      );
      for (const answer of Object.values(json.data ?? {})) {
        expect(answer?.success).not.toBe(false);
        for (const kind of ['cart', 'order'])
          if (answer?.[kind]?.id) variables[`${kind}Id`] = answer[kind].id;
        variables.amount ??= answer?.order?.totalAmount?.[0].amount;
      }
    }
  });
});

test.each(examples('yaml'))('$name is valid configuration', async ({ text }) => {
  const shop = newShop();
  shop.file('config/example.yaml', text);
  const env = new Proxy(
    { STRIPE_SECRET_KEY: 'sk_test_x', STRIPE_WEBHOOK_SECRET: 'whsec_x' },
    { get: (known, name) => known[name] ?? (/URL$/.test(name) ? 'https://backend.example' : 'x'.repeat(32)) },
  );
  const { snapshot } = await Configuration.load({ folder: shop.config, sections: manifest.settings, env });
  expect(snapshot.files).toHaveLength(1);
});

test('docs/configuration.md lists every top-level key', () => {
  const [, table] = /\| Key \|.*?\n.*?\n(.*?)\n\n/s.exec(read('docs/configuration.md'));
  const listed = [...table.matchAll(/^\| `(\w+)`/gm)].map(([, key]) => key);
  expect(listed.sort()).toEqual(manifest.settings.map(({ key }) => key).sort());
});

test('the README lists every page', () => {
  const [, manual] = read('README.md').split('## Manual');
  expect(PAGES.slice(1).filter((page) => !manual.includes(`(${page})`))).toEqual([]);
});

test('every link between pages leads to a file, and to a heading in it', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
