// `npm run test:browser`. It needs Chromium or Chrome, on the PATH or named by CHROMIUM. SCREENSHOT names a PNG to write.
const fs = require('node:fs');
const path = require('node:path');
const { chromium } = require('playwright-core');
const { startEndpoint } = require('../support/endpoint');
const { freePort, startServer } = require('../support/programs');
const { PREFIX } = require('../support/rows');

const QUIET = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
const errors = [];
let server, browser, page;

function findBrowser() {
  const found = process.env.CHROMIUM ?? ['chromium', 'google-chrome', 'chromium-browser']
    .flatMap(name => process.env.PATH.split(path.delimiter).map(folder => path.join(folder, name))).find(fs.existsSync);
  if (!found) {
    throw new Error('Install Chromium, or set CHROMIUM to the path of the browser.');
  }
  return found;
}

beforeAll(async () => {
  const port = await freePort();
  server = await startServer(process.execPath, ['examples/playground/serve.js', port], `http://127.0.0.1:${port}/`);
  browser = await chromium.launch({ executablePath: findBrowser(), args: QUIET });
  page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
  page.on('pageerror', error => errors.push(error.message));
});
beforeEach(() => page.goto(server.url));
afterEach(() => expect(errors.splice(0)).toEqual([]));
afterAll(async () => {
  await browser?.close();
  await server?.close();
});

async function shown() {
  await page.waitForSelector('#message.done, #message.failed');
  const [message, warning, algebra] = await Promise.all(['#message', '#warning', '#algebra'].map(id => page.textContent(id)));
  const rows = await page.$$eval('#results tr', all => all.map(row => [...row.cells].map(cell => cell.textContent).join(' | ')));
  return { message, warning, algebra, rows: rows.slice(1).sort() };
}

async function run(data, query) {
  await page.fill('#data', PREFIX + data);
  await page.fill('#query', PREFIX + query);
  await page.click('#run');
  return shown();
}

test('the page opens on the newest two books of each author, with the algebra', async () => {
  expect(await shown()).toEqual({
    message: '4 rows',
    warning: '',
    algebra: expect.stringContaining('(lateral'),
    rows: ['Jane Austen | Emma | 1815', 'Jane Austen | Mansfield Park | 1814', 'Mary Shelley | Lodore | 1835', 'Mary Shelley | The Last Man | 1826'],
  });
  await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
});

test.each([
  ['Plain sub-select: the newest two of all', ['Mary Shelley | Lodore | 1835', 'Mary Shelley | The Last Man | 1826']],
  ['LATERAL: the first year of each author', ['Jane Austen | 1811', 'Mary Shelley | 1818']],
  ['Plain sub-select: the first year of all', ['Jane Austen | 1811']],
])('the example "%s"', async (name, rows) => {
  await page.selectOption('#example', name);
  expect((await shown()).rows).toEqual(rows);
});

test('the example of the mistake shows the warning', async () => {
  await page.selectOption('#example', 'A mistake: ?author is not projected');
  expect((await shown()).warning).toContain('uses ?author without projecting it');
});

test('markup in the data is shown as text', async () => {
  const { rows, algebra } = await run(':a :p "<img src=x>" .', 'SELECT ?o { ?s :p ?o LATERAL { FILTER(?o != "<b>") } }');
  expect(rows).toEqual(['<img src=x>']);
  expect(algebra).toContain('"<b>"');
  expect(await page.locator('img, b').count()).toBe(0);
});

test('ASK and CONSTRUCT have tables too', async () => {
  expect((await run(':a :p 1 .', 'ASK { ?s :p ?o LATERAL { FILTER(?o = 1) } }')).rows).toEqual(['true']);
  expect((await run(':a :p 1 .', 'CONSTRUCT { ?s :q ?n } { ?s :p ?o LATERAL { BIND(?o + 1 AS ?n) } }')).rows)
    .toEqual(['<http://example.org/a> | <http://example.org/q> | 2']);
});

test('errors in the query and in the data are shown', async () => {
  expect((await run('', 'SELECT * { ?s ?p ?o LATERAL { BIND(1 AS ?o) } }')).message).toContain('assigns ?o');
  expect((await run(':a :p .', 'SELECT * { ?s ?p ?o LATERAL { } }')).message).toContain('line 2');
});

test('the browser sends batches to an endpoint', async () => {
  const endpoint = await startEndpoint(':a :n 1, 2 . :b :n 3, 4 .');
  const query = `SELECT ?n { ?s a :T LATERAL { SERVICE <${endpoint.url}> { SELECT * { ?s :n ?n } ORDER BY ?n LIMIT 1 } } }`;
  expect(await run(':a a :T . :b a :T .', query).finally(endpoint.close)).toMatchObject({ message: '2 rows', rows: ['1', '3'] });
});
