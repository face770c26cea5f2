// The evaluator's own functions and order, without an engine. Comunica's functions are absent, unless a test gives them.
const { standardSemantics } = require('../../src/values/standard/semantics');

/** `host` replaces members of the `ExpressionHost`. */
function semanticsOf(host = {}) {
  const custom = { evaluator: false, comparator: false, aggregates: new Set() };
  return standardSemantics({ functions: new Map(), custom, notes: [], options: { isLenient: false }, ...host }, true);
}

module.exports = { semanticsOf };
