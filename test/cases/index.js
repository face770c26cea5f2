const VALUE_CASES = require('./values.json');

const CASES = [...require('./lateral.json'), ...VALUE_CASES, ...require('./jena-forms.json'), ...require('./blank-nodes.json')];

module.exports = { CASES, VALUE_CASES };
