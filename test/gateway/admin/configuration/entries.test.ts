import { afterAll, beforeAll, expect, test } from 'vitest';
import { openShop } from '../../../support/shop.js';

const FIELDS = 'id value origin file changedBy';
const PUT = `mutation($section: String!, $id: String, $value: JSON!) {
  putConfigEntry(section: $section, id: $id, value: $value) { ${FIELDS} } }`;

let shop;
const keyFor = async (role) =>
  (await shop.admin(`mutation { issueAdminKey(name: "Ada", role: ${role}) { secret } }`)).issueAdminKey
    .secret;

beforeAll(async () => {
  shop = await openShop({ config: { channels: { us: { view: '${VIEW:-us}' }, jp: { currency: 'JPY' } } } });
});
afterAll(() => shop.close());

test('a merchandiser edits, deletes and reverts entries, and sees where each comes from', async () => {
  const key = await keyFor('merchandiser');
  const list = `{ configEntries(section: "channels", includeDeleted: true) { ${FIELDS} } }`;
  await shop.admin(
    PUT,
    { section: 'channels', id: 'us', value: { view: '${VIEW:-us}', locale: 'es-US' } },
    key,
  );
  const changes = `mutation {
    putConfigEntry(section: "channels", id: "de", value: { currency: "EUR" }) { id }
    first: deleteConfigEntry(section: "channels", id: "jp")
    second: deleteConfigEntry(section: "channels", id: "jp") }`;
  expect(await shop.admin(changes, {}, key)).toMatchObject({ first: true, second: false });

  const byAda = { file: 'shop.yaml', changedBy: 'Ada' };
  expect((await shop.admin(list, {}, key)).configEntries).toEqual([
    { ...byAda, id: 'us', value: { view: '${VIEW:-us}', locale: 'es-US' }, origin: 'EDITED' },
    { ...byAda, id: 'jp', value: { currency: 'JPY' }, origin: 'DELETED' },
    { ...byAda, id: 'de', value: { currency: 'EUR' }, origin: 'ADMIN', file: null },
  ]);
  const revert = 'mutation { revertConfigEntry(section: "channels", id: "jp") { origin } }';
  expect(await shop.admin(revert, {}, key)).toEqual({ revertConfigEntry: { origin: 'FILE' } });

  const history = '{ configHistory(section: "channels", id: "jp") { changedBy before after } }';
  const yen = { currency: 'JPY' };
  expect((await shop.admin(history, {}, key)).configHistory).toEqual([
    { changedBy: 'Ada', before: null, after: yen },
    { changedBy: 'Ada', before: yen, after: null },
    { changedBy: null, before: null, after: yen },
  ]);
});

test.each([
  [{ section: 'channels', id: 'x', value: { currency: 'euro' } }, 'currency: Expected an ISO 4217 code'],
  [{ section: 'channels', id: 'x', value: { veiw: 'x' } }, 'Unknown key "veiw". Did you mean "view"?'],
  [{ section: 'channels', id: 'x', value: { view: '${JWK_KEYSTORE}' } }, 'view: Only a file can bring in'],
  [{ section: 'channels', id: 'x', value: { connector: 'nope' } }, 'connector: There is no connector "nope"'],
  [{ section: 'channels', id: '__proto__', value: {} }, 'The id is not valid. Expected a name'],
  [{ section: 'channels', value: {} }, 'An entry of channels needs an id.'],
  [{ section: 'subgraphs', id: 'x', value: {} }, '"subgraphs" is not editable. These are:'],
])('a bad edit is refused with its cause: %j', async (variables, cause) => {
  await expect(shop.admin(PUT, variables)).rejects.toThrow(new RegExp(`^BAD_USER_INPUT: .*${cause}`));
});

test('other roles may not edit', async () => {
  const variables = { section: 'channels', id: 'x', value: {} };
  await expect(shop.admin(PUT, variables, await keyFor('editor'))).rejects.toThrow('FORBIDDEN');
});

test('each section comes with the JSON Schema of an entry', async () => {
  const { configSections } = await shop.admin('{ configSections { name isList entrySchema } }');
  expect(configSections.find(({ name }) => name === 'channels')).toMatchObject({
    isList: false,
    entrySchema: { properties: { currency: { type: 'string', default: 'USD' } } },
  });
});

test('a guarded edit does not overwrite what its sender has not seen', async () => {
  const guarded = `mutation($value: JSON!, $isNew: Boolean! = false, $changedAt: String) {
    putConfigEntry(section: "rules", value: $value, isNew: $isNew, changedAt: $changedAt) { changedAt } }`;
  const key = await keyFor('merchandiser');
  const put = async (block, guard) =>
    (await shop.admin(guarded, { value: { id: 'guarded', block }, ...guard }, key)).putConfigEntry;

  const first = await put(['a'], { isNew: true });
  await expect(put(['b'], { isNew: true })).rejects.toThrow(
    'CONFLICT: rules already has the entry "guarded".',
  );
  const second = await put(['c'], first);
  await expect(put(['d'], first)).rejects.toThrow('CONFLICT: "Ada" changed the entry after you opened it.');
  expect((await shop.admin('{ configEntries(section: "rules") { value } }')).configEntries).toContainEqual({
    value: { id: 'guarded', block: ['c'] },
  });

  await shop.admin('mutation { deleteConfigEntry(section: "rules", id: "guarded") }');
  await expect(put(['e'], second)).rejects.toThrow('CONFLICT: The entry was deleted or replaced');
});
