const { build, flatten } = require('@comunica-lateral/algebra-lateral/internal');
const { Batcher } = require('../../src/source/batcher');

const VARIABLE = build.DF.variable('n');

/**
 * Enqueues a pattern for each of the numbers up to `count`, at a server that gives each pattern its number. The server fails on a batch if
 * `fails` holds for its numbers, and cuts its rows after `rowLimit`. Gives the answers, and the numbers in each batch.
 */
async function ask(count, { fails = () => false, rowLimit, lateralConcurrency = 1 } = {}) {
  const [batches, load] = [[], { now: 0, most: 0 }];
  async function select(query) {
    const terms = flatten(query).filter(({ type }) => type === 'values').map(({ bindings }) => bindings[0].n);
    const { variable: tag } = flatten(query).find(({ type }) => type === 'extend');
    batches.push(terms.map(({ value }) => Number(value)));
    load.most = Math.max(load.most, ++load.now);
    await new Promise(resolve => setImmediate(resolve));
    load.now--;
    if (fails(terms.map(({ value }) => Number(value)))) {
      throw new Error('refused');
    }
    return [...terms, undefined].map((term, position) => ({ [`?${tag.value}`]: build.integer(position), '?n': term })).slice(0, rowLimit);
  }
  const [batcher, template] = [new Batcher({ select }, { lateralBatchSize: 4, lateralConcurrency }), {}];
  const answers = await Promise.all(Array.from({ length: count }, (_, n) => batcher
    .enqueue(template, build.values(VARIABLE, [build.integer(n)]))
    .then(rows => rows.map(row => row['?n'].value).join(), ({ message }) => message)));
  return { answers: answers.join(' '), batches, mostInFlight: load.most };
}

test('patterns go in batches of lateralBatchSize, with lateralConcurrency in flight, and each gets its own rows', async () => {
  expect(await ask(10, { lateralConcurrency: 2 }))
    .toEqual({ answers: '0 1 2 3 4 5 6 7 8 9', batches: [[0, 1, 2, 3], [4, 5, 6, 7], [8, 9]], mostInFlight: 2 });
});

test('after a batch has failed, one pattern is tried alone, and then smaller batches', async () => {
  expect(await ask(5, { fails: numbers => numbers.length > 2 })).toMatchObject({ answers: '0 1 2 3 4', batches: [[0, 1, 2, 3], [0], [1, 2], [3, 4]] });
});

test('if a single pattern fails too, all fail without further requests', async () => {
  expect(await ask(6, { fails: () => true })).toMatchObject({ answers: Array(6).fill('refused').join(' '), batches: [[0, 1, 2, 3], [0]] });
});

test('the patterns whose rows a row limit may have cut are asked again', async () => {
  expect(await ask(4, { rowLimit: 3 })).toMatchObject({ answers: '0 1 2 3', batches: [[0, 1, 2, 3], [2, 3]] });
});
