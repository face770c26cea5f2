// The definition in docs/semantics.md, as slowly and plainly as it can be written. It shares no code with the engine.
// Rows are objects, and terms and patterns are those of ./trees.js.
const { isTripleTerm, isVariable, partsOf, scopeOf, tripleTerm, variablesIn } = require('./trees');

const isInteger = term => /^\d+$/u.test(term ?? '');
const isNumber = term => /^-?\d/u.test(term ?? '');
const isIri = term => term.startsWith(':');
const compatible = (a, b) => Object.keys(a).every(name => !(name in b) || a[name] === b[name]);
const join = (as, bs) => as.flatMap(a => bs.filter(b => compatible(a, b)).map(b => ({ ...a, ...b })));
const only = (row, names) => Object.fromEntries(names.filter(name => name in row).map(name => [name, row[name]]));
const keyOf = row => JSON.stringify(Object.entries(row).sort());
const unique = (items, key = JSON.stringify) => [...new Map(items.map(item => [key(item), item])).values()];

function valueOf(term, row) {
  if (!isTripleTerm(term)) {
    return isVariable(term) ? row[term.slice(1)] : term;
  }
  const [subject, predicate, object] = partsOf(term).map(part => valueOf(part, row));
  const isLegal = subject && predicate && object && (isIri(subject) || subject === '[]') && isIri(predicate);
  return isLegal ? tripleTerm([subject, predicate, object]) : undefined;
}

function add(a, b) {
  const sum = Number(a) + Number(b);
  return isInteger(a) && isInteger(b) ? String(sum) : sum.toExponential().replace(/^(-?\d)e/u, '$1.0e').replace(/e\+?/u, 'E');
}

function equal(a, b) {
  if (isTripleTerm(a) && isTripleTerm(b)) {
    return partsOf(a).every((part, place) => equal(part, partsOf(b)[place]));
  }
  return isNumber(a) && isNumber(b) ? Number(a) === Number(b) : a === b;
}

/** The rows in which each term of a pattern stands for the term at its place in one of the tuples. */
function match(terms, tuples) {
  return tuples.flatMap(tuple => terms.reduce((rows, term, place) => {
    if (isVariable(term)) {
      return join(rows, [{ [term.slice(1)]: tuple[place] }]);
    }
    if (isTripleTerm(term) && isTripleTerm(tuple[place])) {
      return join(rows, match(partsOf(term), [partsOf(tuple[place])]));
    }
    return term === tuple[place] ? rows : [];
  }, [{}]));
}

/** `starts` and `ends` have the constant at that end of the path, if there is one. It matches itself even if the graph lacks it. */
function pairs(path, triples, starts, ends) {
  const of = (part, from = starts, to = ends) => pairs(part, triples, from, to);
  const compose = (as, bs) => as.flatMap(([x, y]) => bs.filter(([z]) => z === y).map(([, z]) => [x, z]));
  const identity = unique([...triples.flatMap(([s, , o]) => [s, o]), ...starts, ...ends]).map(node => [node, node]);
  const transitive = (edges) => {
    const longer = unique([...edges, ...compose(edges, edges)]);
    return longer.length === edges.length ? edges : transitive(longer);
  };
  const [operator, first, second] = path;
  switch (operator) {
    case 'link': return triples.filter(([, p]) => p === first).map(([s, , o]) => [s, o]);
    case '!': return triples.filter(([, p]) => p !== first).map(([s, , o]) => [s, o]);
    case '^': return of(first, ends, starts).map(([s, o]) => [o, s]);
    case '/': return compose(of(first, starts, []), of(second, [], ends));
    case '|': return [...of(first), ...of(second)];
    case '?': return unique([...identity, ...of(first)]);
    case '+': return transitive(unique(of(first, starts, starts.length > 0 ? [] : ends)));
    default: return unique([...identity, ...transitive(unique(of(first)))]);
  }
}

/** A term, true or false, or undefined for an error. */
function calculate(expression, row, data) {
  if (typeof expression === 'string') {
    return valueOf(expression, { ...row, ...data.parameters });
  }
  if (!Array.isArray(expression)) {
    return aggregate(expression, data.members.get(row), data.inGroup);
  }
  const [operator, ...operands] = expression;
  if (operator === 'EXISTS' || operator === 'NOT EXISTS') {
    return (evaluate(operands[0], row, data).length > 0) === (operator === 'EXISTS');
  }
  const [a, b, c] = operands.map(operand => calculate(operand, row, data));
  const strict = result => a === undefined || (operands.length > 1 && b === undefined) ? undefined : result;
  const numeric = result => isNumber(a) && isNumber(b) ? result : undefined;
  switch (operator) {
    case 'BOUND': return a !== undefined;
    case 'COALESCE': return a ?? b;
    case 'IF': return a === undefined ? undefined : a ? b : c;
    case '&&': return a === false || b === false ? false : strict(true);
    case '||': return a === true || b === true ? true : strict(false);
    case '!': return strict(!a);
    case 'isIRI': return strict(a?.startsWith(':'));
    case 'SUBJECT': case 'OBJECT': return a && isTripleTerm(a) ? partsOf(a).at(operator === 'SUBJECT' ? 0 : -1) : undefined;
    case 'sameTerm': return strict(a === b);
    case '=': return a && b && equal(a, b);
    case '!=': return a && b && !equal(a, b);
    case '<': return numeric(Number(a) < Number(b));
    default: return numeric(add(a, b));
  }
}

/** A query whose rows hang on a choice that SPARQL leaves open, or that has too many of them for this evaluator. */
class Unsuitable extends Error {}

function compare(a, b) {
  const rank = term => term === undefined ? 0 : term === '[]' ? 1 : isIri(term) ? 2 : isNumber(term) ? 3 : 4;
  if (rank(a) === 4 && rank(b) === 4) {
    return partsOf(a).map((part, place) => compare(part, partsOf(b)[place])).find(Boolean) ?? 0;
  }
  const [x, y] = isNumber(a) && isNumber(b) ? [Number(a), Number(b)] : [a, b];
  if (x === y && a !== b) {
    throw new Unsuitable(`${a} and ${b} have no order`);
  }
  return rank(a) - rank(b) || Number(x > y) - Number(x < y);
}

function aggregate({ name, distinct, argument }, rows, data) {
  const all = argument ? rows.map(row => calculate(argument, row, data)).filter(Boolean) : rows;
  const values = distinct ? unique(all) : all;
  if (name === 'COUNT') {
    return String(values.length);
  }
  if (name === 'SUM') {
    // Integers first, and then the doubles from the least up.
    return values.toSorted((a, b) => isInteger(b) - isInteger(a) || a - b).reduce(add, '0');
  }
  return values.toSorted(compare).at(name === 'MIN' ? 0 : -1);
}

function subSelect({ projected, where, group, order, distinct, offset, limit }, outer, around) {
  // Rule 2: only the projected variables are let in. `initialBindings` also reach the others, unless a left side has them.
  const injected = only(outer, projected);
  const hidden = around.leftNames.filter(name => !projected.includes(name));
  const parameters = only(around.parameters, Object.keys(around.parameters).filter(name => !hidden.includes(name)));
  const inGroup = { ...around, parameters, leftNames: around.leftNames.filter(name => projected.includes(name)) };
  const data = { ...inGroup, inGroup, members: new Map() };
  // An alias is another variable than the one of its name in the pattern.
  let rows = join(evaluate(where, only(outer, projected.filter(name => name !== group?.alias)), inGroup), [only(parameters, projected)]);
  if (group) {
    const all = rows;
    const keys = group.keys.length > 0 ? unique(all.map(row => only(row, group.keys)), keyOf) : [{}];
    rows = keys.flatMap((key) => {
      const members = all.filter(row => keyOf(only(row, group.keys)) === keyOf(key));
      const value = aggregate(group, members, inGroup);
      const results = join([{ ...injected, ...key }], [value ? { [group.alias]: value } : {}]);
      results.forEach(row => data.members.set(row, members));
      return results;
    });
    rows = rows.filter(row => !group.having || calculate(group.having, row, data));
  }
  const byKey = (a, b) => ({ key, descending }) => compare(calculate(key, a, data), calculate(key, b, data)) * (descending ? -1 : 1);
  const byKeys = (a, b) => order.map(byKey(a, b)).find(Boolean) ?? 0;
  rows = rows.toSorted(byKeys);
  const isTied = (row, place) => place > 0 && byKeys(rows[place - 1], row) === 0 &&
    keyOf(only(rows[place - 1], projected)) !== keyOf(only(row, projected));
  if (limit !== undefined && rows.slice(0, offset + limit + 1).some(isTied)) {
    throw new Unsuitable('LIMIT has a choice');
  }
  rows = rows.map(row => only(row, projected));
  rows = distinct ? unique(rows, keyOf) : rows;
  return join([outer], rows.slice(offset, offset + (limit ?? Infinity)));
}

/** Adds one element of a group to the rows of those `before` it. */
function fold(left, element, before, injected, data) {
  const inGraph = graph => ({ ...data, graph });
  const triples = data.quads.filter(quad => quad[3] === data.graph);
  const inRightSide = () => ({ ...data, leftNames: [...data.leftNames, ...scopeOf({ elements: before })] });
  const withParameters = terms => join(left, [only(data.parameters, variablesIn(terms))]);
  switch (element.type) {
    case 'LATERAL':
      // For each left row, evaluate the right side with that row injected.
      return left.flatMap(row => evaluate(element.group, row, inRightSide()));
    case 'OPTIONAL': {
      const right = evaluate({ ...element.group, filters: [] }, injected, data);
      return left.flatMap((row) => {
        const matches = join([row], right).filter(each => element.group.filters.every(test => calculate(test, each, data)));
        return matches.length > 0 ? matches : [row];
      });
    }
    case 'MINUS': {
      const right = evaluate(element.group, injected, data);
      return left.filter(row => !right.some(other => compatible(row, other) && Object.keys(row).some(name => name in other)));
    }
    case 'BIND':
      return left.flatMap((row) => {
        const value = calculate(element.expression, row, data);
        return join([row], [value ? { [element.name]: value } : {}]);
      });
    case 'VALUES':
      return join(left, element.rows);
    case 'triple':
      return join(withParameters(element.terms), match(element.terms, triples));
    case 'path': {
      const [starts, ends] = element.ends.map(end => [valueOf(end, data.parameters) ?? []].flat());
      return join(withParameters(element.ends), match(element.ends, pairs(element.path, triples, starts, ends)));
    }
    case 'UNION':
      return join(left, element.groups.flatMap(group => evaluate(group, injected, data)));
    case 'GRAPH':
      return join(withParameters([element.name]), data.graphs
        .flatMap(graph => join(evaluate(element.group, injected, inGraph(graph)), match([element.name], [[graph]]))));
    default:
      return join(left, subSelect(element, injected, data));
  }
}

/** Rules 1 and 3: a group starts from the injected row, so that row is part of every solution in it. */
function evaluate({ elements, filters }, injected, data) {
  const rows = elements.reduce((left, element, place) => {
    if (left.length > data.maxRows) {
      throw new Unsuitable('Too many rows');
    }
    return fold(left, element, elements.slice(0, place), injected, data);
  }, [injected]);
  if ((data.budget.rows -= rows.length + 1) < 0) {
    throw new Unsuitable('Too many rows');
  }
  return rows.filter(row => filters.every(test => calculate(test, row, data)));
}

/** The quads and the names of the graphs that a query sees. FROM merges its graphs into the default one. */
function datasetOf(quads, from) {
  if (!from) {
    return { quads, graphs: unique(quads.map(quad => quad[3]).filter(Boolean)) };
  }
  const merged = unique(quads.filter(quad => from.default.includes(quad[3])).map(quad => quad.slice(0, 3)));
  return { quads: [...merged, ...quads.filter(quad => from.named.includes(quad[3]))], graphs: from.named };
}

/** The solutions of a `SELECT *`, or nothing if the query is unsuitable. */
function solutions({ where, from, parameters }, quads) {
  const data = { ...datasetOf(quads, from), graph: undefined, parameters, leftNames: [], maxRows: 2_000, budget: { rows: 8_000 } };
  try {
    return join(evaluate(where, {}, data), [only(parameters, scopeOf(where))]);
  } catch (error) {
    if (!(error instanceof Unsuitable)) {
      throw error;
    }
  }
}

module.exports = { solutions };
