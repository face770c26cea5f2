module.exports = {
  roots: ['<rootDir>/packages', '<rootDir>/test'],
  testMatch: ['**/*.test.js'],
  // The tests run on the built packages, as users do.
  transform: {},
  testTimeout: 240_000,
  maxWorkers: 2,
  workerIdleMemoryLimit: '1500MB',
};
