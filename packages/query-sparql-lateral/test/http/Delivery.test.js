const { listen } = require('../../../../test/support/endpoint');
const { Delivery } = require('../../src/http/Delivery');

/** What a client gets if each of the runs writes its chunks. The last chunk of the last run ends the response. */
async function received(...runs) {
  const server = await listen(async (_request, response) => {
    const delivery = new Delivery(response);
    for (const chunks of runs) {
      delivery.restart();
      for (const [position, text] of chunks.entries()) {
        const isLast = chunks === runs.at(-1) && position === chunks.length - 1;
        const chunk = { status: 200, headers: {}, data: Buffer.from(text), isLast };
        await new Promise(resolve => delivery.write(chunk, resolve));
      }
    }
  });
  return fetch(server.origin).then(response => response.text()).catch(() => 'broken').finally(server.close);
}

test('a run that repeats what was sent, in any chunks, goes on from there', async () => {
  expect(await received(['ab', 'cd'], ['a'], ['abc', 'de', 'f'])).toBe('abcdef');
});

test.each([['differs', ['abXd', 'e']], ['ends sooner', ['abc']]])('a run that %s breaks the connection', async (_name, second) => {
  expect(await received(['ab', 'cd'], second)).toBe('broken');
});
