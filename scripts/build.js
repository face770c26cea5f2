// Compiles the packages, generates their Components.js metadata, and compiles the ready engine's config.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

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
}

try {
  build();
} catch (error) {
  process.stderr.write(`${error.stdout ?? ''}${error.message}\n`);
  process.exit(1);
}
