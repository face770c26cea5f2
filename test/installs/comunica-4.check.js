// The adapter's one tarball, beside stock Comunica 4.
const { startEndpoint } = require('../support/endpoint');
const { createProject, DATA, majorsOfComunica, packPlugin, TITLES, titlesIn } = require('./project');

let endpoint;
beforeAll(async () => endpoint = await startEndpoint(DATA));
afterAll(() => endpoint.close());

describe('the adapter beside stock Comunica 4', () => {
  const env = { COMUNICA_CONFIG: 'node_modules/@comunica-lateral/comunica-4/config/config-default.json' };
  const project = createProject();
  beforeAll(async () => project.add('@comunica/query-sparql@4', await packPlugin('pack:plugin-4')));

  test('runs on a file, and at an endpoint without LATERAL', async () => {
    for (const source of ['books.ttl', endpoint.url]) {
      expect(titlesIn(await project.run(`npx --no comunica-dynamic-sparql ${source} -f query.rq -t text/csv`, env))).toEqual(TITLES);
    }
  });

  test('exports its parser', async () => {
    project.write('parse.mjs', 'import { parse } from "@comunica-lateral/comunica-4"; console.log(parse("ASK { LATERAL { } }").input.type);');
    expect(await project.run('node parse.mjs')).toBe('lateral\n');
  });

  test('brings nothing of Comunica 5', () => expect(majorsOfComunica(project)).toEqual(['4']));
});
