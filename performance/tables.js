// The benchmark's part `tables`: how the time of table functions grows with ten times the rows.
const fs = require('node:fs');
const path = require('node:path');
const { startEndpoint } = require('../test/support/endpoint');
const { ENGINES } = require('../test/support/engines');
const { PREFIXES } = require('../test/support/namespaces');
const { PREFIX, storeOf } = require('../test/support/rows');
const { times } = require('../test/support/sources');
const { printTable, race, viaEngine, withFolder } = require('./measure');

const OF_LISTS = [
  ['each member with its place', ':a :steps ?l . ?l list:index (?i ?m)'],
  ['each member with the next', ':a :steps ?l . ?l list:index (?i ?m) BIND(?i + 1 AS ?j) ?l list:index (?j ?next)'],
  ['the place of each member', '?m a :T . ?l list:index (?i ?m)'],
];
const GENERATED = [
  ['numbers', size => `?v lat:series (1 ${size})`],
  ['date-times', size => `BIND("2020-01-01T00:00:00Z"^^xsd:dateTime AS ?t) BIND("PT1S"^^xsd:duration AS ?d) BIND(?t + ?d * ${size} AS ?u) ?v lat:series (?t ?u ?d)`],
  ['parts of a string', size => `?v apf:strSplit ("${'a,'.repeat(size / 10)}" ",")`],
];

async function tables() {
  const engine = ENGINES['Comunica 5']();
  const rows = [];
  async function measure(name, [small, large]) {
    const [few, many] = await race([small, large].map(([source, pattern]) =>
      () => viaEngine(engine, { sources: [source] })({ query: `${PREFIXES}SELECT * { ${pattern} }` })));
    rows.push([name, many, many / few]);
  }
  await withFolder(async (folder) => {
    const data = [10_000, 100_000].map(size => `:a :steps (${times(size, n => `:m${n}`)}) . ${times(size, n => `:m${n} a :T .`)}`);
    const files = data.map((_, at) => path.join(folder, `${at}.ttl`));
    files.forEach((file, at) => fs.writeFileSync(file, PREFIX + data[at]));
    const endpoints = await Promise.all(data.map(each => startEndpoint(each)));
    for (const [kind, sources] of [['a file', files], ['a store', data.map(storeOf)], ['an endpoint', endpoints.map(({ url }) => url)]]) {
      for (const [name, pattern] of OF_LISTS) {
        await measure(`A list of 100,000 in ${kind}: ${name}`, sources.map(source => [source, pattern]));
      }
    }
    await Promise.all(endpoints.map(({ close }) => close()));
  });
  for (const [name, make] of GENERATED) {
    await measure(`${name.startsWith('parts') ? '100,000' : 'A million'} ${name}`, [100_000, 1_000_000].map(size => [storeOf(''), make(size)]));
  }
  console.log('Table functions\n');
  printTable(['Query', 'ms', 'Over a tenth of the size'], rows);
}

module.exports = { tables };
