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

/**
 * The end-to-end tests run on the built packages in plain Node, as users do. The files of one worker share the loaded modules, since
 * loading Comunica into a new sandbox takes longer than most files' tests.
 */
function endToEnd(displayName, testMatch) {
  const setupFilesAfterEnv = ['<rootDir>/test/support/worker.js', '<rootDir>/test/support/shared-parsers.js'];
  return { displayName, roots: ['<rootDir>/test'], testMatch, runner: 'jest-light-runner/child-process', setupFilesAfterEnv };
}

/** These mostly wait for other programs. They keep Jest's own runner, which skips the set-up of the tests that `-t` leaves out. */
const checksIn = name =>
  ({ displayName: name, roots: ['<rootDir>/test'], testMatch: [`<rootDir>/test/${name}/*.check.js`], transform: {} });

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
    ...['browser', 'installs', 'servers'].map(checksIn),
  ],
  testTimeout: 900_000,
  collectCoverageFrom: ['packages/{actor-*,algebra-lateral,evaluator-lateral,stores-lateral,endpoints-lateral}/src/**/*.ts'],
  coverageReporters: ['text', 'html'],
  coverageThreshold: Object.fromEntries(WELL_COVERED.map(folder => [`./packages/${folder}/`, { lines: 85 }])),
};
