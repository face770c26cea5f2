// Runs the W3C-style manifests in a folder: `npm run spec -- <folder> [--comunica-4]`.
// It fails if the ready engine fails any test but those of the entailment regimes, which are a specification of their own.
// Comunica 4 may fail one that has no LATERAL, if it fails it without the plugin too.
// A folder with the suites of RDF/XML and JSON-LD is run by formats.js, and the suite of the protocol by protocol.js.
// Each evaluation test that passes also runs with a LATERAL that changes nothing.
const fs = require('node:fs');
const path = require('node:path');
const { Parser } = require('n3');
const { ManifestLoader, Util } = require('rdf-test-suite');
const { ENGINES, STOCK } = require('../support/engines');
const { adapt } = require('./adapter');
const { hasFormatSuites, runFormatSuites } = require('./formats');
const { hasProtocolSuite, runProtocolSuite } = require('./protocol');
const { WRAPPINGS } = require('./wrappings');

const BASE = 'http://suite.example/tests/';
const MF = 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#';
const JENA = 'http://jena.hpl.hp.com/2005/05/test-manifest-extra#';
/** A LIMIT may take any of the rows that tie, so such a test passes if the data in some order gives the expected ones. */
const ORDERS = 30;

Util.extensionToContentType.rdf = 'application/rdf+xml';
const stockHandlers = ManifestLoader.defaultTestCaseHandlers;
const testCaseHandlers = {
  ...stockHandlers,
  [`${JENA}PositiveSyntaxTestARQ`]: stockHandlers[`${MF}PositiveSyntaxTest11`],
  [`${JENA}NegativeSyntaxTestARQ`]: stockHandlers[`${MF}NegativeSyntaxTest11`],
};

/** The topmost manifests below a folder. */
function findManifests(folder) {
  const own = ['manifest-all.ttl', 'manifest.ttl'].map(name => path.join(folder, name)).find(fs.existsSync);
  return own ? [own] : fs.readdirSync(folder, { withFileTypes: true })
    .flatMap(entry => entry.isDirectory() ? findManifests(path.join(folder, entry.name)) : []);
}

function testsOf(manifest) {
  return [...manifest.testEntries, ...manifest.subManifests.flatMap(testsOf)];
}

async function failureOf(test, engine, wrap) {
  const takesAnyRows = (wrap ? /\bLIMIT\b/iu : /\bLATERAL\b.*\bLIMIT\b/isu).test(test.queryString);
  let failure;
  for (let order = 0; order < (takesAnyRows ? ORDERS : 1); order++) {
    failure = await test.test(adapt(engine, order, wrap), {}).then(() => undefined, error => error);
    if (!failure) {
      break;
    }
  }
  return failure;
}

/** `rdf-test-suite` finds a manifest by its address, so the files are given the addresses that it names itself by. */
function load(file) {
  const quads = new Parser({ baseIRI: `${BASE}manifest.ttl` }).parse(fs.readFileSync(file, 'utf8'));
  const name = quads.find(({ object }) => object.value === `${MF}Manifest`)?.subject.value ?? BASE;
  const url = name.startsWith(BASE) ? BASE : `${name.replace(/\/?#.*/u, '')}/`;
  const urlToFileMappings = [{ url, path: `${path.dirname(file)}/` }, { url: new URL('..', url).href, path: `${path.dirname(file)}/../` }];
  return new ManifestLoader({ testCaseHandlers }).from(`${url}${path.basename(file)}#manifest`, { urlToFileMappings });
}

async function runManifest(file, root, ours, stock) {
  const manifest = await load(file);
  // The others test a server's protocol or a result format.
  const tests = testsOf(manifest).filter(({ types }) => types.some(type => /(?:Evaluation|Syntax)Test/u.test(type)));
  const counts = { passed: 0, failed: 0, shared: 0, entailed: 0, wrapped: 0 };
  for (const test of tests) {
    const failure = await failureOf(test, ours);
    if (!failure) {
      counts.passed++;
      for (const [name, wrap] of test.types.some(type => type.includes('EvaluationTest')) ? WRAPPINGS : []) {
        const text = test.queryString ?? test.updateQueryString;
        const broken = wrap(text) === text ? undefined : await failureOf(test, ours, wrap);
        counts.wrapped += Number(wrap(text) !== text && !broken);
        if (broken) {
          counts.failed++;
          console.log(`FAILED as ${name}: ${test.uri}\n${broken.message}\n`);
        }
      }
    } else if (test.uri.includes('/entailment/')) {
      counts.entailed++;
    } else if (stock && !/\bLATERAL\b/iu.test(test.queryString ?? test.updateQueryString) && await failureOf(test, stock)) {
      counts.shared++;
    } else {
      counts.failed++;
      console.log(`FAILED ${test.uri}\n${failure.message}\n`);
    }
  }
  console.log(`${path.relative(root, file)}: ${counts.passed} passed, and ${counts.wrapped} runs with a LATERAL added; ` +
    `${counts.entailed} need an entailment regime; ${counts.failed} failed${stock ? `, ${counts.shared} more fail in stock Comunica too` : ''}`);
  return tests.length > 0 && counts.failed === 0;
}

async function main(folder, flag) {
  const root = folder && path.resolve(process.env.INIT_CWD ?? '.', folder);
  const manifests = root && fs.existsSync(root) ? findManifests(root) : [];
  if (manifests.length === 0 && !(root && hasFormatSuites(root))) {
    throw new Error('Give a folder that has a manifest.ttl in it or below it.');
  }
  const version = flag === '--comunica-4' ? 'Comunica 4' : 'Comunica 5';
  const [ours, stock] = [ENGINES[version](), version === 'Comunica 4' && STOCK[version]()];
  let passed = version === 'Comunica 4' || !hasProtocolSuite(root) || await runProtocolSuite(root);
  globalThis.fetch = url => Promise.reject(new Error(`${url} is not among the suite's files`));
  if (hasFormatSuites(root)) {
    return runFormatSuites(root, ours);
  }
  for (const file of manifests) {
    passed = await runManifest(file, root, ours, stock) && passed;
  }
  return passed;
}

process.exitCode = 1;
main(...process.argv.slice(2)).then(passed => process.exit(Number(!passed)), error => console.error(error.message));
