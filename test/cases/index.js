const VALUE_CASES = require('./values.json');

module.exports = { CASES: [...require('./lateral.json'), ...VALUE_CASES, ...require('./jena-forms.json')], VALUE_CASES };
