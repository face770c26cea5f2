// `npm run test:browser`. It needs Chromium or Chrome, on the PATH or named by CHROMIUM. SCREENSHOTS names a folder for pictures.
const fs = require('node:fs');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const { chromium } = require('playwright-core');
const { startEndpoint } = require('../support/endpoint');
const { temporaryFiles } = require('../support/files');
const { freePort, ROOT, startProgram, startServer } = require('../support/programs');
const { EX, PREFIX } = require('../support/rows');
const { times } = require('../support/sources');

const QUIET = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
const QUERY = `${PREFIX}SELECT ?n { ?s a :T LATERAL { SELECT * { ?s :n ?n } ORDER BY ?n LIMIT 1 } }`;
const DATA = `${PREFIX}:a a :T ; :n 1, 2 . :b a :T ; :n 3, 4 .`;
const GRAPHS = `${PREFIX}:g { :a a :Shelf ; :holds 1, 2 }`;
const graphs = temporaryFiles()('<b>"graphs".trig', GRAPHS);
const errors = [];
let playground, program, browser, page;

function findBrowser() {
  const found = process.env.CHROMIUM ?? ['chromium', 'google-chrome', 'chromium-browser']
    .flatMap(name => process.env.PATH.split(path.delimiter).map(folder => path.join(folder, name))).find(fs.existsSync);
  if (!found) {
    throw new Error('Install Chromium, or set CHROMIUM to the path of the browser.');
  }
  return found;
}

async function newPage(url, viewport = { width: 1200, height: 640 }) {
  const context = await browser.newContext({ viewport, permissions: ['clipboard-read', 'clipboard-write'] });
  const opened = await context.newPage();
  opened.on('pageerror', error => errors.push(error.message)).on('dialog', dialog => errors.push(dialog.message()));
  // The page needs nothing from elsewhere.
  await context.route(({ hostname }) => hostname && hostname !== '127.0.0.1', route => errors.push(route.request().url()) && route.abort());
  await opened.goto(url);
  return opened;
}

beforeAll(async () => {
  const port = await freePort();
  [playground, program, browser] = await Promise.all([
    startServer(process.execPath, ['packages/workbench/serve.js', port], `http://127.0.0.1:${port}/`),
    startProgram('examples/books.ttl', graphs),
    chromium.launch({ executablePath: findBrowser(), args: QUIET }),
  ]);
  page = await newPage(playground.url);
});
afterEach(() => expect(errors.splice(0)).toEqual([]));
afterAll(() => Promise.all([browser, playground, program].map(each => each?.close())));

const picture = (name, on = page) => process.env.SCREENSHOTS && on.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
const textOf = (editor, on = page) => on.$$eval(`${editor} .cm-line`, lines => lines.map(line => line.textContent).join('\n'));
const rowsOn = (on = page) => on.$$eval('tbody tr[aria-rowindex]', rows => rows.map(row => [...row.cells].map(cell => cell.textContent).join(' | ')));

async function write(editor, text, on = page) {
  await on.focus(`${editor} .cm-content`);
  await on.keyboard.press('Control+A');
  await on.keyboard.insertText(text);
}

async function shown(on = page) {
  await on.waitForSelector('#message.done, #message.failed');
  return { message: await on.textContent('#message'), rows: await rowsOn(on) };
}

async function run(query, data, on = page) {
  if (data !== undefined) {
    await on.selectOption('#source', 'typed');
    await write('#typed', data, on);
  }
  await write('#query', query, on);
  await on.click('#run');
  return shown(on);
}

async function download(button) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
  return fs.readFileSync(await file.path(), 'utf8');
}

test('the page opens on the first recipe, and each recipe is an example that gives its rows', async () => {
  expect(await shown()).toEqual({ message: '3 rows', rows: [':ann | :a3', ':ann | :a2', ':bob | :b1'] });
  await page.waitForSelector('#facts:has-text("triples")');
  await page.waitForSelector('#query .visible-variable');
  await picture('workbench');
  for (const text of fs.readFileSync(path.join(ROOT, 'docs/recipes.md'), 'utf8').split(/^## /mu).slice(1)) {
    await page.selectOption('#example', text.split('\n')[0].replaceAll('`', ''));
    // One for an endpoint waits to be run.
    expect((await shown()).message).toBe(text.includes('as the source') ? 'Press Run, or Ctrl+Enter.' : `${text.match(/^\|/gmu).length - 2} rows`);
  }
});

describe('the editor', () => {
  test('highlights LATERAL as it does other keywords', async () => {
    await write('#query', QUERY);
    const [lateral, select, variable] = await Promise.all(['LATERAL', 'SELECT', '?s'].map(text =>
      page.locator('#query .cm-line span', { hasText: text }).first().evaluate(span => getComputedStyle(span).color)));
    expect([lateral === select, lateral === variable]).toEqual([true, false]);
  });

  test('an example opens in a tab of its own, beside what the user has typed', async () => {
    const own = await newPage(page.url());
    await run(QUERY, DATA, own);
    await own.selectOption('#example', 'Top N per group');
    expect(await own.locator('[role=tab]:has-text("Query ")').count()).toBe(2);
    await own.click('[role=tab]:has-text("Query 1")');
    expect([await textOf('#query', own), await textOf('#typed', own)]).toEqual([QUERY, DATA]);
    await own.close();
  });

  test.each([
    ['a keyword', 'later', 'ASK { ?author ?p ?o LATERAL'],
    ['a variable', '?au', 'ASK { ?author ?p ?o ?author'],
    ['a prefix, and declares it', 'sko', 'PREFIX skos: <http://www.w3.org/2004/02/skos/core#>\nASK { ?author ?p ?o skos:'],
    ['a property of the data', ':yea', `${PREFIX}ASK { ?author ?p ?o :year`],
    ['a class of the data', 'a :Au', `${PREFIX}ASK { ?author ?p ?o a :Author`],
    ['a table function', 'apf:strS', 'PREFIX apf: <http://jena.apache.org/ARQ/property#>\nASK { ?author ?p ?o apf:strSplit'],
    ['an aggregate', 'MEDIA', 'ASK { ?author ?p ?o MEDIAN'],
    ['a full IRI', '<pages', `ASK { ?author ?p ?o <${EX}pages>`],
  ])('completes %s', async (_name, typed, expected) => {
    await page.selectOption('#example', 'Top N per group');
    await page.waitForSelector('#facts:has-text("triples")');
    await write('#query', 'ASK { ?author ?p ?o ');
    await page.keyboard.type(typed, { delay: 30 });
    const [word] = /\w+$/u.exec(typed);
    await page.waitForSelector(`.cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled) [aria-selected]:has-text("${word}")`);
    await picture('completion');
    // CodeMirror ignores Enter just after the list has opened.
    await page.waitForTimeout(150);
    await page.keyboard.press('Enter');
    expect(await textOf('#query')).toBe(expected);
  });

  test.each([
    ['error', QUERY.replace('LATERAL', 'LATERL'), 'LATERL', 'Did you mean LATERAL?'],
    ['error', 'SELECT * { ?s ?p ?o LATERAL { BIND(1 AS ?o) } }', '?o', 'assigns ?o'],
    ['error', QUERY.replace(PREFIX, ''), ':T', `PREFIX : <${EX}>`],
    ['warning', QUERY.replace('SELECT *', 'SELECT ?n'), '?s', 'without projecting it'],
  ])('marks the %s in %s', async (severity, query, marked, message) => {
    await page.selectOption('#source', 'typed');
    await write('#query', query);
    await page.locator(`#query .cm-lintRange-${severity}`, { hasText: marked }).first().hover();
    expect(await page.textContent('.cm-diagnostic')).toContain(message);
    await picture(severity);
    await page.mouse.move(0, 0);
  });

  test('marks the left variables that a right side sees and those that it hides, and one key press or click projects those', async () => {
    const [hidden, fixed] = ['?n', '?s ?n'].map(variables => QUERY.replace('SELECT *', `SELECT ${variables}`));
    const marked = kind => page.locator(`#query .${kind}-variable`).allTextContents();
    const press = async () => {
      await page.keyboard.press('Tab');
      await page.keyboard.press('Enter');
    };
    const click = async () => {
      await page.hover('#query .hidden-variable');
      await picture('hidden');
      await page.click('.cm-diagnosticAction');
    };
    for (const fix of [press, click]) {
      await write('#query', 'ASK { }');
      await page.waitForSelector('#fixes button', { state: 'detached' });
      await write('#query', hidden);
      await page.waitForSelector('#fixes button:has-text("Project ?s")');
      await page.waitForSelector('#query .hidden-variable');
      expect([await marked('visible'), await marked('hidden')]).toEqual([[], ['?s']]);
      await fix();
      await page.waitForSelector('#legend-visible');
      expect([await textOf('#query'), await marked('visible')]).toEqual([fixed, ['?s', '?s']]);
    }
  });
});

describe('the source', () => {
  const ANSWER = { message: '2 rows', rows: ['1', '3'] };

  test('may be typed, and its errors are shown', async () => {
    expect(await run(QUERY, DATA)).toEqual(ANSWER);
    expect((await run(QUERY, `${PREFIX}:a :p .`)).message).toContain('line 2');
  });

  test('may be a picked or a dropped file', async () => {
    await page.selectOption('#source', 'file');
    await page.setInputFiles('#picker', { name: 'DATA.TTL.gz', mimeType: 'application/gzip', buffer: gzipSync(DATA) });
    expect(await run(QUERY)).toEqual(ANSWER);
    await page.selectOption('#source', 'typed');
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'dropped'));
      return transfer;
    }, `${PREFIX}:c a :T ; :n 7 .`);
    await page.dispatchEvent('#query .cm-content', 'drop', { dataTransfer });
    expect(await textOf('#query')).toBe(QUERY);
    expect(await run(QUERY)).toEqual({ message: '1 row', rows: ['7'] });
  });

  test.each([
    ['text-with-comment.rdf', 'Water it daily.'], ['big-integer.jsonld', '9007199254740993'],
  ])('is read by the parsers of the ready engine, as in %s', async (name, value) => {
    await page.selectOption('#source', 'file');
    await page.setInputFiles('#picker', require.resolve(`../files/${name}`));
    expect((await run('SELECT ?o { ?s ?p ?o }')).rows).toContainEqual(expect.stringContaining(value));
  });

  test('says what is loaded, and has a switch for the union of graphs', async () => {
    expect((await run('SELECT * { ?s ?p ?o }', GRAPHS)).message).toBe('0 rows');
    await page.waitForSelector('#facts:text-is("3 triples, all of them in 1 named graph, with 1 class and 2 properties.")');
    await page.press('#union', 'Space');
    expect((await run('SELECT * { ?s ?p ?o }')).message).toBe('3 rows');
    await page.press('#union', 'Space');
  });

  test('may be an endpoint, which is only asked for its classes and properties if the user wants that', async () => {
    const endpoint = await startEndpoint(DATA);
    await page.selectOption('#source', 'endpoint');
    await page.fill('#address', endpoint.url);
    await write('#query', 'ASK { ');
    await page.keyboard.type('fil');
    await page.waitForSelector('.cm-tooltip-autocomplete');
    expect(endpoint.queries).toEqual([]);
    await page.press('#inspect', 'Enter');
    await page.waitForSelector(`#terms :text("<${EX}n> (4)")`);
    await picture('endpoint');
    expect((await run(QUERY).finally(endpoint.close)).rows.sort()).toEqual(ANSWER.rows);
  });

  test('may be the program that serves the page, which also gives the plan', async () => {
    const served = await newPage(program.url);
    const { rows } = await run(fs.readFileSync(path.join(ROOT, 'examples/newest-books.rq'), 'utf8'), undefined, served);
    expect([rows.length, rows[0]]).toEqual([6, 'Jane Austen | Emma']);
    await served.click('#show-plan');
    expect(await served.locator('.step', { hasText: /^lateral/u }).textContent()).toMatch(/6 rows, [\d.]+ ms/u);
    await served.click('#show-results');
    expect((await run('ASK { ?s ?p 1815 }', undefined, served)).rows).toEqual(['true']);
    expect((await run('CONSTRUCT { <a:a> <a:b> ?o } { ?s ?p 1815, ?o }', undefined, served)).rows).toEqual(['<a:a> | <a:b> | 1815 | ']);
    expect(await served.locator('#served li').allTextContents()).toEqual(['books.ttl', '<b>"graphs".trig']);
    await served.waitForSelector('#facts:has-text("3 of them in 1 named graph")');
    await served.check('#union');
    expect((await run(`${PREFIX}SELECT * { ?s :holds ?n }`, undefined, served)).message).toBe('2 rows');
    await picture('server', served);
    await served.setViewportSize({ width: 360, height: 700 });
    await served.fill('#filter', '2');
    await served.press('#query .cm-content', 'Control+Space');
    await served.waitForSelector('.cm-tooltip-autocomplete');
    await picture('server-narrow', served);
    await served.context().close();
  });
});

describe('the results', () => {
  const NUMBERS = `${PREFIX}:a :n ${times(100, n => `${n},`)} 0 .`;

  test('may be 100,000 rows, which scroll, sort and download', async () => {
    const query = `${PREFIX}SELECT ?n { :a :n ?a, ?b, ?c FILTER(?c < 10) LATERAL { BIND(1000 * ?a + 10 * ?b + ?c AS ?n) } }`;
    const { message, rows } = await run(query, NUMBERS);
    expect([message, rows.length < 100]).toEqual(['100,000 rows', true]);
    await page.click('th button');
    await page.click('th button');
    expect((await rowsOn()).slice(0, 2)).toEqual(['99999', '99998']);
    await page.$eval('#scroller', scroller => scroller.scrollTo(0, scroller.scrollHeight));
    await page.waitForSelector('tr[aria-rowindex="100001"]');
    expect((await rowsOn()).slice(-2)).toEqual(['1', '0']);
    expect((await download('#csv')).split('\r\n')).toHaveLength(100_002);
  });

  test('download in SPARQL\'s formats', async () => {
    await run('SELECT ?s ?o ?none { ?s ?p ?o }', `${PREFIX}:a :p "x, \\"y\\""@en .`);
    expect(await download('#csv')).toBe(`s,o,none\r\n${EX}a,"x, ""y""",\r\n`);
    expect(JSON.parse(await download('#json'))).toEqual({
      head: { vars: ['s', 'o', 'none'] },
      results: { bindings: [{ s: { type: 'uri', value: `${EX}a` }, o: { 'type': 'literal', 'value': 'x, "y"', 'xml:lang': 'en' } }] },
    });
  });

  test('download for a spreadsheet with a formula as text', async () => {
    await run('SELECT ?o { ?s ?p ?o }', '<a:a> <a:b> "=1+1" .');
    expect([await download('#spreadsheet'), await download('#csv')]).toEqual(['\uFEFFo\r\n\'=1+1\r\n', 'o\r\n=1+1\r\n']);
  });

  test('have the elapsed time, links for HTTP and HTTPS only, and a filter that also holds for a download', async () => {
    await run('SELECT ?s { ?s ?p ?o } ORDER BY ?s', ['ftp://a/x', 'http://a/Oak', 'https://a/elm'].map(iri => `<${iri}> <a:p> 1 .`).join(''));
    expect(await page.innerText('#elapsed')).toMatch(/^\d+ ms$|^\d+\.\d s$/u);
    expect(await page.$$eval('td a', links => links.map(({ href, rel }) => `${href} ${rel}`)))
      .toEqual(['http://a/Oak noopener noreferrer', 'https://a/elm noopener noreferrer']);
    await page.locator('#filter').pressSequentially('oAK');
    expect([await rowsOn(), await page.textContent('#matches'), await download('#csv')]).toEqual([['<http://a/Oak>'], '1 shown', 's\r\nhttp://a/Oak\r\n']);
    await picture('filter');
  });

  test('stream from a worker while the page responds, and can be stopped', async () => {
    await write('#typed', NUMBERS);
    await write('#query', `${PREFIX}SELECT * { :a :n ?a, ?b, ?c, ?d, ?e LATERAL { FILTER(?a + ?b + ?c + ?d + ?e < 3 || RAND() < 0.0001) } }`);
    await page.click('#run');
    await page.waitForSelector('tr[aria-rowindex="2"]');
    expect(await page.getAttribute('#message', 'class')).toBe('running');
    await page.click('#stop');
    expect((await shown()).message).toMatch(/^Stopped after [1-9]/u);
    expect((await run(QUERY, DATA)).message).toBe('2 rows');
  });

  test('stay text', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const { rows } = await run('SELECT ?s ?o { ?s ?p ?o LATERAL { FILTER(?o != "<b>x</b>") } }', `<javascript:alert(1)> <a:p> "${markup}\\u202E" .`);
    expect(rows).toEqual([`<javascript:alert(1)> | ${markup}\\u202e`]);
    await page.click('td');
    await page.click('#show-plan');
    expect(await page.locator('.step', { hasText: /^filter/u }).textContent()).toContain('<b>x</b>');
    expect(await page.locator('#output').locator('img, b, a').count()).toBe(0);
    await page.click('#show-results');
  });

  test('have a plan, drawn as a tree with rows and time', async () => {
    await run(QUERY, DATA);
    await page.click('#show-plan');
    expect(await page.locator('li:has(> .step:has-text("once per")) > ul > li > .step').first().textContent()).toMatch(/\?s a :T.*2 rows, [\d.]+ ms/u);
    await picture('plan');
    await page.click('#show-results');
  });
});

test.each([
  ['#pane-width', '#query', 'width', 'ArrowRight'], ['#pane-height', '#query', 'height', 'ArrowDown'], ['th .resizer', 'th', 'width', 'ArrowRight'],
])('%s resizes by mouse and by keyboard', async (handle, target, side, key) => {
  await run('SELECT ?s ?o { ?s ?p ?o }', DATA);
  const boxOf = selector => page.locator(selector).first().boundingBox();
  const before = (await boxOf(target))[side];
  await page.locator(handle).first().hover();
  const { x, y, width, height } = await boxOf(handle);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 - 60, y + height / 2 - 60);
  await page.mouse.up();
  expect((await boxOf(target))[side]).toBeCloseTo(before - 60, -0.5);
  await page.locator(handle).first().press(key);
  expect((await boxOf(target))[side]).toBeCloseTo(before - 40, -0.5);
});

test('each tab keeps its query, source and results, survives a reload, and works by keyboard', async () => {
  await page.close();
  page = await newPage(playground.url);
  const names = () => page.locator('[role=tab]').allTextContents();
  await run(QUERY, DATA);
  await page.press('#new-tab', 'Enter');
  expect((await run('SELECT ?o { ?s ?p ?o }', '<a:a> <a:b> 9 .')).rows).toEqual(['9']);
  await page.press('[role=tab][aria-selected=true]', 'F2');
  await page.keyboard.type('Nine\n');
  await page.keyboard.press('ArrowLeft');
  expect([await names(), await textOf('#query'), await textOf('#typed'), await rowsOn()]).toEqual([['Query 1', 'Nine'], QUERY, DATA, ['1', '3']]);
  await picture('tabs');
  await page.reload();
  await page.press('[role=tab][aria-selected=true]', 'End');
  expect([await names(), await textOf('#typed')]).toEqual([['Query 1', 'Nine'], '<a:a> <a:b> 9 .']);
  await page.keyboard.press('Delete');
  expect([await names(), await textOf('#query')]).toEqual([['Query 1'], QUERY]);
  await page.press('#reopen-tab', 'Enter');
  expect(await textOf('#query')).toBe('SELECT ?o { ?s ?p ?o }');

  // A link opens in a tab of its own.
  await page.goto(`${playground.url}#query=ASK+%7B%7D&source=typed&data=`);
  await page.waitForSelector('[role=tab]:nth-child(3)');
  expect([await textOf('#query'), await textOf('#typed')]).toEqual(['ASK {}', '']);
});

test('two windows keep each other\'s tabs', async () => {
  const first = await newPage(`${playground.url}#query=%23+first`);
  const second = await first.context().newPage();
  await second.goto(`${playground.url}#query=%23+second`);
  await write('#query', '# changed', first);
  await second.click('#new-tab');
  await first.reload();
  const texts = [];
  for (const tab of await first.locator('[role=tab]').all()) {
    await tab.click();
    texts.push((await textOf('#query', first)).slice(0, 9));
  }
  expect(texts).toEqual(['# changed', '# second', 'SELECT * ']);
  await first.context().close();
});

test('the query survives a reload, and a link brings it to another browser without running it', async () => {
  await run(QUERY, DATA);
  await page.reload();
  expect([await textOf('#query'), await textOf('#typed')]).toEqual([QUERY, DATA]);
  await page.click('#share');
  await page.waitForSelector('#message:has-text("copied")');
  const other = await newPage(await page.evaluate(() => navigator.clipboard.readText()));
  expect([await textOf('#query', other), await shown(other)]).toEqual([QUERY, { message: 'Press Run, or Ctrl+Enter.', rows: [] }]);
  await other.keyboard.press('Control+Enter');
  expect((await shown(other)).rows).toEqual(['1', '3']);
  await other.context().close();
});

test('a link and a saved query in their first format open whole', async () => {
  const saved = 'query=ASK+%7B+%7D&source=endpoint&data=%23+%C3%A9&address=http%3A%2F%2F127.0.0.1%2Fsparql';
  const opened = await newPage(`${playground.url}#${saved}`);
  const state = async () => [await textOf('#query', opened), await opened.inputValue('#source'), await opened.inputValue('#address')];
  expect(await state()).toEqual(['ASK { }', 'endpoint', 'http://127.0.0.1/sparql']);
  await opened.evaluate(text => localStorage.setItem('comunica-lateral-workbench', text.replace('ASK', 'ask')), saved);
  await opened.reload();
  expect(await state()).toEqual(['ask { }', 'endpoint', 'http://127.0.0.1/sparql']);
  await opened.selectOption('#source', 'typed');
  expect(await textOf('#typed', opened)).toBe('# é');
  await opened.context().close();
});

test('the keyboard reaches each control, on a screen too narrow for two columns', async () => {
  const narrow = await newPage(playground.url, { width: 360, height: 700 });
  await shown(narrow);
  await narrow.waitForSelector('#facts:has-text("triples")');
  const reached = [];
  while (reached.at(-1) !== ':ann' && reached.length < 30) {
    await narrow.keyboard.press('Tab');
    reached.push(await narrow.evaluate(() => (({ id, ariaLabel, textContent }) => id || ariaLabel || textContent)(document.activeElement)));
  }
  expect(reached).toEqual([
    'example', 'Query 1', 'new-tab', 'run', 'share', 'Query', 'source', 'Data', 'union', 'pane-height', 'show-results', 'show-plan', 'filter',
    'spreadsheet', 'csv', 'json', 'scroller', 'author', 'Width of author', 'book', 'Width of book', ':ann',
  ]);
  await narrow.press('th button', 'Enter');
  await narrow.keyboard.press('Enter');
  expect((await rowsOn(narrow))[0]).toBe(':bob | :b1');
  await narrow.press('#new-tab', 'Enter');
  await run(QUERY.replace('SELECT *', 'SELECT ?n'), DATA, narrow);
  await narrow.waitForSelector('#fixes button');
  expect(await narrow.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await picture('narrow', narrow);
  await narrow.context().close();
});
