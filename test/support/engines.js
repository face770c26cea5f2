const { QueryEngine } = require('@comunica-lateral/query-sparql-lateral');

/** The engines that the shared tests run on, each made on first use. */
const ENGINES = {
  'Comunica 5': async () => new QueryEngine(),
};

module.exports = { ENGINES };
