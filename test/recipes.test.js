const fs = require('node:fs');
const path = require('node:path');
const { startEndpoint } = require('./support/endpoint');
const { ENGINES, VERSIONS } = require('./support/engines');
const { bag, select, storeOf, XSD } = require('./support/rows');
const { labelService } = require('./support/wikibase');

const [head, ...sections] = fs.readFileSync(path.join(__dirname, '../docs/recipes.md'), 'utf8').split(/^## /mu);
const codeIn = (text, language) => text.split(`\`\`\`${language}`)[1].split('```')[0];
const spelled = cell => cell.replace(/^\d+\.\d+$/u, `"$&"^^<${XSD}decimal>`);

function tableIn(text) {
  const [names, , ...rows] = text.match(/^\|.*/gmu).map(line => line.split('|').slice(1, -1).map(cell => cell.trim()));
  return rows.map(cells => Object.fromEntries(cells.flatMap((cell, column) => cell ? [[names[column], spelled(cell)]] : [])));
}

describe.each(VERSIONS)('%s', (version) => {
  const engine = ENGINES[version]();

  test.each(sections.map(text => [text.split('\n')[0].trim(), text]))('%s', async (_title, text) => {
    // A recipe with data of its own is for an endpoint.
    const endpoint = text.includes('```turtle') ? await startEndpoint(codeIn(text, 'turtle'), { intercept: labelService }) : undefined;
    const sources = [endpoint?.url ?? storeOf(codeIn(head, 'turtle'))];
    const rows = await select(engine, codeIn(text, 'sparql'), { sources }).finally(endpoint?.close);
    expect(bag(rows)).toEqual(bag(tableIn(text)));
  });
});
