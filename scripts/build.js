// Compiles the packages, generates their Components.js metadata, compiles the ready engine's config, and bundles the workbench.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { buildSync } = require('esbuild');

const root = path.join(__dirname, '..');
const engine = path.join(root, 'packages/query-sparql-lateral');

function run(script, args, cwd) {
  return execFileSync(process.execPath, [require.resolve(script), ...args], {
    cwd, encoding: 'utf8', maxBuffer: 2 ** 26, stdio: ['ignore', 'pipe', 'inherit'],
  });
}

function build() {
  run('typescript/bin/tsc', ['--build'], root);
  for (const name of fs.readdirSync(path.join(root, 'packages'))) {
    const folder = path.join(root, 'packages', name);
    if (require(path.join(folder, 'package.json'))['lsd:module']) {
      fs.rmSync(path.join(folder, 'components'), { recursive: true, force: true });
      const ignored = path.join(__dirname, 'not-components.json');
      run('componentsjs-generator/bin/componentsjs-generator.js', ['-s', 'lib', '-i', ignored, '-l', 'error'], folder);
    }
  }
  for (const variant of ['default', 'browser']) {
    const config = path.join(root, `packages/config-lateral/config/config-${variant}.json`);
    fs.writeFileSync(path.join(engine, `engine-${variant}.js`), run('@comunica/runner/bin/compile-config.js', [config], engine));
  }
  fs.cpSync(path.join(root, 'workbench/index.html'), path.join(engine, 'workbench/index.html'));
  buildSync({
    entryPoints: ['page', 'worker'].map(name => path.join(root, `workbench/src/${name}.ts`)),
    outdir: path.join(engine, 'workbench'),
    bundle: true,
    minify: true,
    // The evaluator tells Comunica's own actors by the names of their classes.
    keepNames: true,
    loader: { '.md': 'text' },
    define: { global: 'globalThis' },
    logLevel: 'error',
  });
}

try {
  build();
} catch (error) {
  process.stderr.write(`${error.stdout ?? ''}${error.message}\n`);
  process.exit(1);
}
