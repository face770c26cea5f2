module.exports = {
  roots: ['<rootDir>/packages', '<rootDir>/test'],
  testMatch: ['**/*.test.js'],
  // The tests run on the built packages, as users do.
  transform: { 'node_modules/quadstore/.+\\.js$': '<rootDir>/test/support/esm.js' },
  transformIgnorePatterns: [],
  testTimeout: 240_000 + 1_000 * Number(process.env.LATERAL_RUNS ?? 0),
  maxWorkers: 2,
  workerIdleMemoryLimit: '1500MB',
};
