import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { fillLink } from '../../../shared/resources/link.js';
import { stubServer } from '../../support/stub-server.js';
import { backend, served, status } from './backend.js';

const kettles = [
  {
    SKU: '007',
    watts: 2200,
    cordless: true,
    tags: ['steel'],
    details: { title: 'Tea & café', uri: 'a b/7' },
  },
  {
    SKU: '008',
    watts: 900,
    cordless: false,
    tags: ['glass', 'small'],
    details: { title: 'Mini', uri: 'a/8' },
  },
  { SKU: '009', watts: 1500, cordless: true, tags: [], details: { title: 'Midi', uri: 'a/9' } },
];
const xml = `<?xml version="1.0"?><!-- all of them -->
<result><total>3</total>
  <kettle><SKU>007</SKU><watts unit="W">2200</watts><cordless>true</cordless><tags>steel</tags>
    <details><title>Tea &amp; caf&#233;</title><uri>a b/7</uri></details></kettle>
  <kettle><SKU>008</SKU><watts>900</watts><cordless>0</cordless><tags>glass</tags><tags>small</tags>
    <details><title><![CDATA[Mini]]></title><uri>a/8</uri></details></kettle>
  <kettle><SKU>009</SKU><watts>1500</watts><cordless>1</cordless>
    <details><title>Midi</title><uri>a/9</uri></details></kettle>
</result>`;

const Kettle = z.object({
  SKU: z.string(),
  watts: z.number(),
  cordless: z.boolean(),
  tags: z.array(z.string()),
  details: z.object({ title: z.string(), uri: z.string() }),
});

describe.each([
  ['JSON', JSON.stringify({ total: 3, kettle: kettles })],
  ['XML', xml],
])('%s', (_, body) => {
  test('values are read by relative path', async () => {
    const result = await served(body);
    const paths = ['total', 'kettle/0/SKU', 'kettle/0/watts', 'kettle/0/tags/0', 'kettle/0/details/title'];
    expect(paths.map((path) => result.text(path))).toEqual(['3', '007', '2200', 'steel', 'Tea & café']);
    expect(result.value('kettle/1').values.details.value('title')).toBe('Mini');
    for (const path of ['kettle/7/SKU', 'constructor', 'total/length'])
      expect(result.value(path)).toBeUndefined();
  });

  test('an embedded collection is paged', async () => {
    const result = await served(body);
    const list = result.collection('kettle');
    expect([result.isArray, list.isArray, list.childCount]).toEqual([false, true, 3]);
    expect(list.children(1, 5).map((it) => it.value('SKU'))).toEqual(['008', '009']);
    expect(list.children().map((it) => it.collection('tags').childCount)).toEqual([1, 2, 0]);
    expect(() => list.children(-1)).toThrow('zero or more');
  });

  test('one schema maps a resource and a page of them', async () => {
    const list = (await served(body)).collection('kettle');
    expect(list.map(z.array(Kettle))).toEqual(kettles);
    expect(list.mapChildren(Kettle, 1, 1)).toEqual([kettles[1]]);
    expect(() => list.child('0').map(z.object({ details: z.object({ title: z.number() }) }))).toThrow(
      'The resource space "pim" sent unexpected data at details.title.',
    );
  });

  test('a shared answer cannot be changed', async () => {
    const { data } = await served(body);
    expect(() => data.kettle.pop()).toThrow(TypeError);
  });

  test.each([
    ['/{preview?staging:live}/{SKU}', { preview: true }, '/staging/007'],
    ['/{preview?staging:live}/{SKU}', { preview: 'false', SKU: 'x/y' }, '/live/x%2Fy'],
    ['/{+details/uri}?t={details/title}', {}, '/a%20b/7?t=Tea%20%26%20caf%C3%A9'],
    ['/{ean|unknown}', {}, '/unknown'],
    ['/{ean}', {}, undefined],
  ])('the link %s with %j', async (template, variables, link) => {
    expect(fillLink(template, (await served(body)).child('kettle/0'), variables)).toBe(link);
  });
});

test("a top-level list's entries are its children, and have the space's link", async () => {
  const { space } = await backend((_, response) => response.end(JSON.stringify(kettles)), {
    link: '/p/{SKU}',
  });
  const list = await space.findResources('/kettles/');
  expect(list.children(0, 2).map((it) => space.link(it))).toEqual(['/p/007', '/p/008']);
});

test("an element's children are its child elements, be there one or many", async () => {
  const one = await served('<list size="1"><g:part id="a">Lid</g:part></list>');
  expect(one.children().map((it) => [it.text('@id'), it.text()])).toEqual([['a', 'Lid']]);
  expect((await served('<list size="0"/>')).children()).toEqual([]);
});

test('a long integer is not rounded', async () => {
  const { data } = await served(
    '{"id":9007199254740993,"n":0.12345678901234568,"s":"a:12345678901234567890"}',
  );
  expect(data).toEqual({ id: '9007199254740993', n: 0.12345678901234568, s: 'a:12345678901234567890' });
});

test.each([
  ['a UTF-8 mark', iconv.encode('{"a":"é€"}', 'utf-8', { addBOM: true }), 'text/plain'],
  ['a UTF-16 mark', iconv.encode('<r><a>é€</a></r>', 'utf-16le', { addBOM: true }), 'text/xml'],
  ["the header's charset", iconv.encode('{"a":"é€"}', 'cp1252'), 'application/json; charset="windows-1252"'],
  [
    'a declaration',
    iconv.encode('<?xml version="1.0" encoding="ISO-8859-15"?><r><a>é€</a></r>', 'latin9'),
    'text/xml',
  ],
])('the encoding is read from %s', async (_, body, type) => {
  expect((await served(body, type)).text('a')).toBe('é€');
});

test.each([
  ['{"a":', 'JSON that cannot be read'],
  [Buffer.from('{"a":"é"}', 'latin1'), 'not UTF-8, and named no other charset'],
  ['<a><b></a>', 'XML that cannot be read'],
  ['<!DOCTYPE html><p>Sign in', 'a web page'],
  ['<!DOCTYPE a [<!ENTITY x "y">]><a>&x;</a>', 'XML that cannot be read'],
])('%s is refused', async (body, message) => {
  await expect(served(body)).rejects.toThrow(message);
});

test('neither an external entity nor a DTD is fetched', async () => {
  const other = await stubServer(status(200));
  await expect(served(`<!DOCTYPE a [<!ENTITY x SYSTEM "${other.url}">]><a>&x;</a>`)).rejects.toThrow('XML');
  expect((await served(`<!DOCTYPE a SYSTEM "${other.url}"><a>b</a>`)).text()).toBe('b');
  expect(other.requests).toEqual([]);
});

test.each([
  ['Use <b>only</b> indoors', 'Use only indoors'],
  ['H<sub>2</sub>O <a href="/x">and <i>more</i></a>.', 'H2O and more.'],
  ['<p>One</p><p>two<br/>three</p>', 'One two three'],
  ['\n  a <![CDATA[<b>]]> &amp; <!-- not --> c\n', 'a <b> &  c'],
  ['<width>1</width> <depth>2</depth>', undefined],
])('the text of %j is %j', async (content, text) => {
  expect((await served(`<r><care>${content}</care></r>`)).text('care')).toBe(text);
});

test('a nil element is null under any prefix, and one with attributes alone is empty', async () => {
  const resource = await served(`<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance">
    <a xsi:nil="true"/><b i:nil="1"/><c i:nil="true"/><d i:nil="false">4</d><e unit="kg"/></r>`);
  const number = z.number();
  const schema = z.object({
    a: number.nullable(),
    b: number.optional(),
    c: z.array(number),
    d: number,
    e: number.optional(),
  });
  expect(resource.map(schema)).toEqual({ a: null, c: [], d: 4 });
});

// The first four are among the examples of RFC 6570.
test.each([
  ['{+x}', 'Hello World!', 'Hello%20World!'],
  ['{+x}', '50%', '50%25'],
  ['{+x}index', 'http://example.com/home/', 'http://example.com/home/index'],
  ['here?ref={+x}', '/foo/bar', 'here?ref=/foo/bar'],
  ['{+x}', 'a%20b/é?q=1#top', 'a%20b/%C3%A9?q=1#top'],
  ['/{+x}', '//example.com/a', '/example.com/a'],
  ['{+x}', 'JavaScript:void(0)', undefined],
])('the link %s with %s is %s', (template, x, link) =>
  expect(fillLink(template, undefined, { x })).toBe(link),
);
