// Conventions of the source and the manual that the linter does not check.
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('./support/programs');

const read = file => fs.readFileSync(path.join(ROOT, file), 'utf8');
const filesIn = (folder, ending) => fs.readdirSync(path.join(ROOT, folder), { recursive: true })
  .filter(name => name.endsWith(ending)).map(name => path.join(folder, name));
const PACKAGES = fs.readdirSync(path.join(ROOT, 'packages')).map(name => path.join('packages', name));
const SOURCES = PACKAGES.filter(folder => !folder.endsWith('config-lateral')).flatMap(folder => filesIn(path.join(folder, 'src'), '.ts'));
const PAGES = ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', 'examples/own-engine/README.md', ...filesIn('docs', '.md'),
  ...PACKAGES.map(folder => path.join(folder, 'README.md'))];

test('each source file opens with a comment on what it is for', () => {
  expect(SOURCES.filter(file => !read(file).startsWith('// '))).toEqual([]);
});

test('no source file imports itself through others, not even for types', () => {
  const importsOf = new Map(SOURCES.map(file =>
    [file, [...read(file).matchAll(/from '(\.[^']*)'/gu)].map(([, target]) => path.join(path.dirname(file), `${target}.ts`))]));
  const inCircle = SOURCES.filter((file) => {
    const reached = new Set(importsOf.get(file));
    reached.forEach(each => importsOf.get(each)?.forEach(next => reached.add(next)));
    return reached.has(file);
  });
  expect(inCircle).toEqual([]);
});

test('`as unknown as` has a comment above it, and is in no actor package', () => {
  const unexplained = SOURCES.flatMap(file => read(file).split('\n').flatMap((line, number, lines) =>
    line.includes('as unknown as') && (file.includes('actor-') || !/^\s*\/\//u.test(lines[number - 1])) ? `${file}:${number + 1}` : []));
  expect(unexplained).toEqual([]);
});

test.each(PAGES)('the links of %s lead to files and headings that exist', (page) => {
  const anchorsOf = file => read(file).match(/^#+ .*/gmu)
    .map(heading => heading.replace(/^#+ /u, '').toLowerCase().replaceAll(/[^\w -]/gu, '').replaceAll(' ', '-'));
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/gu)].filter(([, target, anchor]) => {
    const file = target ? path.join(path.dirname(page), target) : page;
    return !fs.existsSync(path.join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the manual\'s table of functions has each name', () => {
  const { displayName, PERCENTILE, STATISTICS, TABLE_FUNCTIONS } = require('@comunica-lateral/algebra-lateral/internal');
  const { LIBRARY } = require('@comunica-lateral/evaluator-lateral/lib/values/library/library');
  const table = fs.readFileSync(path.join(__dirname, '../docs/functions.md'), 'utf8').split('## All names')[1].split('\n## ')[0];
  const iris = [...LIBRARY.keys(), ...TABLE_FUNCTIONS.keys(), PERCENTILE];
  const names = [...iris.map(displayName), ...STATISTICS.map(name => name.toUpperCase())];
  // Of a family such as `fn:hours-from-time`, the table has the two halves.
  const halvesOf = name => /^fn:(\w+)(-from-\w+)$/u.exec(name)?.slice(1) ?? [name];
  expect(names.filter(name => !halvesOf(name).every(half => new RegExp(`${half}[-\`( ]`, 'u').test(table)))).toEqual([]);
});
