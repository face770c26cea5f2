// The test suites. Each npm script picks some of them: see docs/testing.md.

/** The end-to-end tests that take long: they start servers or programs, read configs, or try many random queries. */
const SLOW = '{parity/*,property/*,remote/*,cli,config,files,formats,isolation,library,limits,safety}.test.js';

/** Unit tests run on the TypeScript source, so they need no build. */
const unit = {
  displayName: 'unit',
  roots: ['<rootDir>/packages'],
  testMatch: ['<rootDir>/packages/*/test/**/*.test.js'],
  transform: { '\\.ts$': '<rootDir>/test/support/typescript.js' },
  moduleNameMapper: {
    '^@comunica-lateral/([\\w-]+)$': '<rootDir>/packages/$1/src/index.ts',
    '^@comunica-lateral/([\\w-]+)/(?:lib/)?([\\w/-]+)$': '<rootDir>/packages/$1/src/$2.ts',
  },
};

/** All other tests run on the built packages, as users do. */
function endToEnd(displayName, testMatch) {
  const transform = { 'node_modules/quadstore/.+\\.js$': '<rootDir>/test/support/esm.js' };
  const setupFiles = ['<rootDir>/test/support/shared-parsers.js'];
  // Reading a global is slow in Jest's sandbox. These are read in hot loops, and no library that we load declares them again.
  const sandboxInjectedGlobals = ['Array', 'JSON', 'Map', 'Math', 'Object', 'Set', 'WeakMap'];
  return { displayName, roots: ['<rootDir>/test'], testMatch, transform, transformIgnorePatterns: [], setupFiles, sandboxInjectedGlobals };
}

/** The folders of which unit tests alone must cover 85% of the lines. */
const WELL_COVERED = [
  'actor-query-parse-lateral/src', 'actor-optimize-query-operation-lateral/src', 'actor-query-operation-lateral/src',
  'algebra-lateral/src', 'evaluator-lateral/src/planner', 'evaluator-lateral/src/operators', 'endpoints-lateral/src/planner',
];

module.exports = {
  projects: [
    unit,
    endToEnd('quick', ['<rootDir>/test/**/*.test.js', `!**/test/${SLOW}`]),
    endToEnd('slow', [`<rootDir>/test/${SLOW}`]),
    ...['browser', 'installs', 'servers'].map(name => endToEnd(name, [`<rootDir>/test/${name}/*.check.js`])),
  ],
  testTimeout: 240_000 + 1_000 * Number(process.env.LATERAL_RUNS ?? 0),
  workerIdleMemoryLimit: '1500MB',
  collectCoverageFrom: ['packages/{actor-*,algebra-lateral,evaluator-lateral,stores-lateral,endpoints-lateral}/src/**/*.ts'],
  coverageReporters: ['text', 'html'],
  coverageThreshold: Object.fromEntries(WELL_COVERED.map(folder => [`./packages/${folder}/`, { lines: 85 }])),
};
