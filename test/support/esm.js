// Jest cannot load an ES module by `require`, as Node can. This transformer gives it quadstore as CommonJS.
const { transformSync } = require('esbuild');

module.exports = { process: source => ({ code: transformSync(source, { format: 'cjs' }).code }) };
