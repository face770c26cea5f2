const { listen } = require('../../../../test/support/endpoint');
const { Delivery } = require('../../src/http/Delivery');

/** The status and the text that a client gets if some chunks are written, and the response then ends or fails. */
async function received(chunks, failure) {
  const server = await listen(async (_request, response) => {
    const delivery = new Delivery(response);
    const write = (text, isLast) =>
      new Promise(resolve => delivery.write({ status: 200, headers: {}, data: Buffer.from(text), isLast }, resolve));
    for (const text of chunks) {
      await write(text, false);
    }
    return failure ? delivery.fail(500, failure) : write('.', true);
  });
  return fetch(server.origin).then(async response => [response.status, await response.text()]).catch(() => 'broken').finally(server.close);
}

test('the chunks make one response', async () => {
  expect(await received(['ab', 'cd'])).toEqual([200, 'abcd.']);
});

test('a failure gives an error status before the first chunk, and breaks the connection after it', async () => {
  expect(await received([], 'It failed.')).toEqual([500, 'It failed.\n']);
  expect(await received(['ab'], 'It failed.')).toBe('broken');
});
