const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { text } = require('node:stream/consumers');
const { pathToFileURL } = require('node:url');
const { gzipSync } = require('node:zlib');
const { KeysCore, KeysInitQuery } = require('@comunica/context-entries');
const { ActionContext, Bus } = require('@comunica/core');
const { ActorDereferenceAllowedFile } = require('../../src/actors/ActorDereferenceAllowedFile');

const TURTLE = '<a:s> <a:p> <a:o> .';
const actor = new ActorDereferenceAllowedFile({ name: 'actor', bus: new Bus({ name: 'bus' }) });
const withSources = (...sources) => new ActionContext().set(KeysInitQuery.querySourcesUnidentified, sources);

let folder;
beforeAll(() => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lateral-'));
});
afterAll(() => fs.rmSync(folder, { recursive: true }));

function writeFile(name, content) {
  fs.writeFileSync(path.join(folder, name), content);
  return path.join(folder, name);
}

test.each([['data.ttl', true], ['file:///data.ttl', true], ['https://example.org/data.ttl', false]])(
  'accepts only local addresses: %s gives %p',
  async (url, isAccepted) => {
    expect((await actor.test({ url, context: new ActionContext() })).isPassed()).toBe(isAccepted);
  },
);

test('reads a file that is one of the sources, and gives it unpacked, with its URL and media type', async () => {
  const url = writeFile('data.ttl.gz', gzipSync(TURTLE));
  const output = await actor.run({ url, context: withSources(url) });
  expect(output).toMatchObject({ url: pathToFileURL(url).href, mediaType: 'text/turtle', exists: true });
  expect(await text(output.data)).toBe(TURTLE);
});

test('reads a file that is not one of the sources only with serviceAllowFileTargets', async () => {
  const url = writeFile('other.ttl', TURTLE);
  const context = withSources(path.join(folder, 'source.ttl'));
  await expect(actor.run({ url, context })).rejects.toThrow('is a local file and not one of the sources');
  const { data } = await actor.run({ url, context: context.set(KeysInitQuery.serviceAllowFileTargets, true) });
  expect(await text(data)).toBe(TURTLE);
});

test('fails for a missing file', async () => {
  const url = path.join(folder, 'missing.ttl');
  await expect(actor.run({ url, context: withSources(url) })).rejects.toThrow(`The file ${url} does not exist.`);
});

test('in lenient mode, warns of a missing file and gives an empty document', async () => {
  const url = path.join(folder, 'missing.ttl');
  const warn = jest.fn();
  const logger = { warn, logGrouped: (_key, emit) => emit(1) };
  const output = await actor.run({ url, context: withSources(url).set(KeysInitQuery.lenient, true).set(KeysCore.log, logger) });
  expect(output).toMatchObject({ exists: false, status: 404 });
  expect(await text(output.data)).toBe('');
  expect(warn).toHaveBeenCalledWith(`The file ${url} does not exist.`, expect.objectContaining({ url }));
});
