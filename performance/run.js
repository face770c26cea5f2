// `npm run bench -- [part…] [--chart FILE] [--only COLUMN,…] [--match TEXT]` prints each part's table as Markdown.
// Without a part, it runs them all.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { analysis } = require('./analysis');
const { anywhere } = require('./anywhere');
const { chart } = require('./chart');
const { crowd } = require('./crowd');
const { formats } = require('./formats');
const { large } = require('./large');
const { loading } = require('./loading');
const { cliffs, local, questions, ranges, scaling } = require('./local');
const { ordinary } = require('./ordinary');
const { planning } = require('./planning');
const { remote } = require('./remote');
const { servers } = require('./servers');
const { stock } = require('./stock');
const { tables } = require('./tables');

const PARTS = {
  analysis,
  async local(options) {
    const bars = await local(options);
    if (options.chart) {
      fs.writeFileSync(options.chart, chart('Time on rdf-stores over Oxigraph\'s (shorter is faster)', bars));
    }
  },
  cliffs,
  ranges,
  questions,
  ordinary,
  loading,
  formats,
  scaling,
  tables,
  streaming() {
    execFileSync(process.execPath, ['--max-old-space-size=256', '--expose-gc', path.join(__dirname, 'streaming.js')], { stdio: 'inherit' });
  },
  stock,
  planning,
  anywhere,
  large,
  remote,
  servers,
  crowd,
};

async function main() {
  const options = { chart: { type: 'string' }, only: { type: 'string' }, match: { type: 'string' } };
  const { positionals, values } = parseArgs({ allowPositionals: true, options });
  const unknown = positionals.find(name => !Object.hasOwn(PARTS, name));
  if (unknown) {
    throw new Error(`There is no part ${unknown}. The parts are ${Object.keys(PARTS).join(', ')}.`);
  }
  console.log(`${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.versions.node}\n`);
  for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
    await PARTS[name](values);
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
