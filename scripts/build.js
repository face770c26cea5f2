// Compiles the packages, generates their Components.js metadata, compiles the ready engine's configs, and bundles the workbench.
// It checks no types: `npm run typecheck` does. Arguments limit it to some parts: `engine` is the ready engine in Node with the
// plugin, `browser` is its browser build with the workbench, and `adapter` is the adapter for Comunica 4.
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { GeneratorFactory } = require('componentsjs-generator/lib/config/GeneratorFactory');
const { ResolutionContext } = require('componentsjs-generator/lib/resolution/ResolutionContext');
const { normalizeFilePath } = require('componentsjs-generator/lib/util/PathUtil');
const ts = require('typescript');
const { PUBLISHED, readJson, ROOT, stampOf, writeJson } = require('./packages');

const ENGINE = path.join(ROOT, 'packages/query-sparql-lateral');
const PARTS = ['engine', 'browser', 'adapter'];
const parts = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
const packages = PUBLISHED.filter(name => parts.includes(name === 'comunica-4' ? 'adapter' : 'engine'))
  .map(name => path.join(ROOT, 'packages', name)).filter(folder => fs.existsSync(path.join(folder, 'src')));

/**
 * Compiles a package without reading the types of any other, which an install from a git URL would have to wait for.
 * With `isolatedDeclarations`, the declarations come out the same.
 */
function compilePackage(folder) {
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(path.join(folder, 'tsconfig.json'), {
    noCheck: true, noResolve: true, types: [], lib: ['lib.es2015.d.ts'],
    composite: false, tsBuildInfoFile: undefined, declaration: true, emitDeclarationOnly: false,
  }, ts.sys);
  // A file that has been renamed must not stay behind under its old name.
  fs.rmSync(path.join(folder, 'lib'), { recursive: true, force: true });
  fs.rmSync(path.join(folder, 'tsconfig.tsbuildinfo'), { force: true });
  const program = ts.createProgram(fileNames, options);
  const errors = [...program.getSyntacticDiagnostics(), ...program.emit().diagnostics];
  if (errors.length > 0) {
    throw new Error(ts.formatDiagnostics(errors, ts.createCompilerHost(options)));
  }
}

/** A package gets a generator of its own: a shared one names one package's type parameters in the metadata of another. */
async function generateComponents(folder) {
  const flags = { i: path.join(__dirname, 'not-components.json'), l: 'error' };
  const root = normalizeFilePath(folder);
  fs.rmSync(path.join(folder, 'components'), { recursive: true, force: true });
  const generator = await new GeneratorFactory({ resolutionContext: new ResolutionContext() }).createGenerator(root, flags, [root]);
  await generator.generateComponents();
  // An engine requires this actor by its own file, so that a bundle of an engine without it has none of its libraries.
  const parser = path.join(folder, 'components/actors/ActorRdfParseLateral.jsonld');
  if (fs.existsSync(parser)) {
    const json = readJson(parser);
    json.components[0].requireName = `${readJson(path.join(folder, 'package.json')).name}/lib/actors/ActorRdfParseLateral.js`;
    writeJson(parser, json);
  }
}

async function compileEngine(variant) {
  const args = [require.resolve('@comunica/runner/bin/compile-config.js'), `../config-lateral/config/config-${variant}.json`];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: ENGINE, maxBuffer: 2 ** 26 });
  fs.writeFileSync(path.join(ENGINE, `engine-${variant}.js`), stdout);
}

function bundleWorkbench() {
  fs.cpSync(path.join(ROOT, 'packages/workbench/index.html'), path.join(ENGINE, 'workbench/index.html'));
  require('esbuild').buildSync({
    entryPoints: ['page', 'worker'].map(name => path.join(ROOT, `packages/workbench/src/${name}.ts`)),
    outdir: path.join(ENGINE, 'workbench'),
    bundle: true,
    minify: true,
    // The evaluator tells Comunica's own actors by the names of their classes.
    keepNames: true,
    loader: { '.md': 'text' },
    define: { global: 'globalThis' },
    logLevel: 'error',
  });
}

async function build() {
  const unknown = parts.find(part => !PARTS.includes(part));
  if (unknown) {
    throw new Error(`The build has no part "${unknown}". Its parts are ${PARTS.join(', ')}.`);
  }
  const started = new Date();
  parts.forEach(part => fs.rmSync(stampOf(part), { force: true }));
  const variants = [parts.includes('engine') && 'default', parts.includes('browser') && 'browser'].filter(Boolean);
  const modules = packages.filter(folder => readJson(path.join(folder, 'package.json'))['lsd:module']);
  modules.forEach(compilePackage);
  await Promise.all(modules.map(generateComponents));
  // The configs need only the metadata, so the other packages are compiled while they are.
  const engines = variants.map(compileEngine);
  packages.filter(folder => !modules.includes(folder)).forEach(compilePackage);
  await Promise.all(engines);
  if (parts.includes('browser')) {
    bundleWorkbench();
  }
  for (const stamp of parts.map(stampOf)) {
    fs.mkdirSync(path.dirname(stamp), { recursive: true });
    fs.writeFileSync(stamp, '');
    fs.utimesSync(stamp, started, started);
  }
}

build().catch((error) => {
  process.stderr.write(`${error.message}\n`);
  process.exitCode = 1;
});
