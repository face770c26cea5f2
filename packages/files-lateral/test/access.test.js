const { refusalToRead } = require('../src/access');

const refusal = (url, entries) => refusalToRead(url, { toJS: () => entries })?.message;
const withSources = (...sources) => ({ '@comunica/actor-init-query:querySourcesUnidentified': sources });

test('a file may be read if it is a source, or with serviceAllowFileTargets', () => {
  const contexts = [withSources(__filename), withSources({ value: __filename }), { serviceAllowFileTargets: true }];
  expect(contexts.map(entries => refusal(__filename, entries))).toEqual([undefined, undefined, undefined]);
});

test('the refusal of any other file does not tell whether it exists', () => {
  expect(refusal(`${__filename}.missing`, withSources()).replace('.missing', '')).toBe(refusal(__filename, withSources()));
});

test('a source that is missing, or is a folder, is named as such', () => {
  expect([`${__filename}.missing`, __dirname].map(url => refusal(url, withSources(url))))
    .toEqual([`The file ${__filename}.missing does not exist.`, `The file ${__dirname} is a folder.`]);
});
