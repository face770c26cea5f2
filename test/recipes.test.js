const fs = require('node:fs');
const path = require('node:path');
const { ENGINES, VERSIONS } = require('./support/engines');
const { bag, select, storeOf } = require('./support/rows');

const [head, ...sections] = fs.readFileSync(path.join(__dirname, '../docs/recipes.md'), 'utf8').split(/^## /mu);
const codeIn = (text, language) => text.split(`\`\`\`${language}`)[1].split('```')[0];

function tableIn(text) {
  const [names, , ...rows] = text.match(/^\|.*/gmu).map(line => line.split('|').slice(1, -1).map(cell => cell.trim()));
  return rows.map(cells => Object.fromEntries(cells.flatMap((cell, column) => cell ? [[names[column], cell]] : [])));
}

describe.each(VERSIONS)('%s', (version) => {
  const engine = ENGINES[version]();

  test.each(sections.map(text => [text.split('\n')[0].trim(), text]))('%s', async (_title, text) => {
    const rows = await select(engine, codeIn(text, 'sparql'), { sources: [storeOf(codeIn(head, 'turtle'))] });
    expect(bag(rows)).toEqual(bag(tableIn(text)));
  });
});
