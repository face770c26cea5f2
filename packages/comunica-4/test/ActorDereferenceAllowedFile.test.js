const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { text } = require('node:stream/consumers');
const { KeysInitQuery } = require('@comunica/context-entries');
const { ActionContext, Bus } = require('@comunica/core');
const { ActorDereferenceAllowedFile } = require('../src/ActorDereferenceAllowedFile');

const TURTLE = '<a:s> <a:p> <a:o> .';
const actor = new ActorDereferenceAllowedFile({ name: 'actor', bus: new Bus({ name: 'bus' }) });

let folder;
let url;
beforeAll(() => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-'));
  url = path.join(folder, 'data.ttl');
  fs.writeFileSync(url, TURTLE);
});
afterAll(() => fs.rmSync(folder, { recursive: true }));

test.each([['data.ttl', true], ['file:///data.ttl', true], ['https://example.org/data.ttl', false]])(
  'accepts only local addresses: %s gives %p',
  async (address, isAccepted) => {
    expect((await actor.test({ url: address, context: new ActionContext() })).isPassed()).toBe(isAccepted);
  },
);

test('reads a file that is one of the sources', async () => {
  const { data, mediaType } = await actor.run({ url, context: new ActionContext().set(KeysInitQuery.querySourcesUnidentified, [url]) });
  expect([await text(data), mediaType]).toEqual([TURTLE, 'text/turtle']);
});

test('reads any other file only with serviceAllowFileTargets, which Comunica 4 leaves under its short name', async () => {
  await expect(actor.run({ url, context: new ActionContext() })).rejects.toThrow('is a local file and not one of the sources');
  const { data } = await actor.run({ url, context: new ActionContext({ serviceAllowFileTargets: true }) });
  expect(await text(data)).toBe(TURTLE);
});

test('in lenient mode, gives an empty document for a file that it may not read', async () => {
  const { data, exists } = await actor.run({ url, context: new ActionContext().set(KeysInitQuery.lenient, true) });
  expect([await text(data), exists]).toEqual(['', false]);
});
