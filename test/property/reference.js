// The definition in docs/semantics.md, as slowly and plainly as it can be written. It shares no code with the engine.
// Terms are strings in Turtle spelling, rows are objects, and patterns are the trees of ./queries.js.

const isVariable = term => term.startsWith('?');
const valueOf = (term, row) => isVariable(term) ? row[term.slice(1)] : term;
const isNumber = term => /^\d+$/u.test(term ?? '');
const compatible = (a, b) => Object.keys(a).every(name => !(name in b) || a[name] === b[name]);
const join = (as, bs) => as.flatMap(a => bs.filter(b => compatible(a, b)).map(b => ({ ...a, ...b })));
const only = (row, names) => Object.fromEntries(names.filter(name => name in row).map(name => [name, row[name]]));
const keyOf = row => JSON.stringify(Object.entries(row).sort());
const unique = (items, key = JSON.stringify) => [...new Map(items.map(item => [key(item), item])).values()];

/** The rows in which each term of a pattern stands for the term at its place in one of the tuples. */
function match(terms, tuples) {
  return tuples.flatMap(tuple => terms.reduce((rows, term, place) => {
    if (isVariable(term)) {
      return join(rows, [{ [term.slice(1)]: tuple[place] }]);
    }
    return term === tuple[place] ? rows : [];
  }, [{}]));
}

function pairs(path, triples, nodes) {
  const of = part => pairs(part, triples, nodes);
  const compose = (as, bs) => as.flatMap(([x, y]) => bs.filter(([z]) => z === y).map(([, z]) => [x, z]));
  const identity = nodes.map(node => [node, node]);
  const transitive = (edges) => {
    const longer = unique([...edges, ...compose(edges, edges)]);
    return longer.length === edges.length ? edges : transitive(longer);
  };
  const [operator, first, second] = path;
  switch (operator) {
    case 'link': return triples.filter(([, p]) => p === first).map(([s, , o]) => [s, o]);
    case '!': return triples.filter(([, p]) => p !== first).map(([s, , o]) => [s, o]);
    case '^': return of(first).map(([s, o]) => [o, s]);
    case '/': return compose(of(first), of(second));
    case '|': return [...of(first), ...of(second)];
    case '?': return unique([...identity, ...of(first)]);
    case '+': return transitive(unique(of(first)));
    default: return unique([...identity, ...transitive(unique(of(first)))]);
  }
}

/** A term, true or false, or undefined for an error. */
function calculate(expression, row, data) {
  if (typeof expression === 'string') {
    return valueOf(expression, row);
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
    case '=': case 'sameTerm': return strict(a === b);
    case '!=': return strict(a !== b);
    case '<': return numeric(Number(a) < Number(b));
    default: return numeric(String(Number(a) + Number(b)));
  }
}

function compare(a, b) {
  const rank = term => term === undefined ? 0 : term === '[]' ? 1 : isNumber(term) ? 3 : 2;
  const [x, y] = isNumber(a) && isNumber(b) ? [Number(a), Number(b)] : [a, b];
  return rank(a) - rank(b) || Number(x > y) - Number(x < y);
}

function aggregate({ name, distinct, argument }, rows, data) {
  const all = argument ? rows.map(row => calculate(argument, row, data)).filter(Boolean) : rows;
  const values = distinct ? unique(all) : all;
  if (name === 'COUNT' || name === 'SUM') {
    return String(name === 'COUNT' ? values.length : values.reduce((sum, value) => sum + Number(value), 0));
  }
  return values.toSorted(compare).at(name === 'MIN' ? 0 : -1);
}

function subSelect({ projected, where, group, order, distinct, offset, limit }, outer, data) {
  // Rule 2: only the projected variables are let in.
  const injected = only(outer, projected);
  let rows = evaluate(where, injected, data);
  if (group) {
    const all = rows;
    const keys = group.keys.length > 0 ? unique(all.map(row => only(row, group.keys)), keyOf) : [{}];
    rows = keys.flatMap((key) => {
      const value = aggregate(group, all.filter(row => keyOf(only(row, group.keys)) === keyOf(key)), data);
      return join([{ ...injected, ...key }], [value ? { [group.alias]: value } : {}]);
    });
    rows = rows.filter(row => !group.having || calculate(group.having, row, data));
  }
  const byKey = (a, b) => ({ key, descending }) => compare(calculate(key, a, data), calculate(key, b, data)) * (descending ? -1 : 1);
  rows = rows.toSorted((a, b) => order.map(byKey(a, b)).find(Boolean) ?? 0).map(row => only(row, projected));
  rows = distinct ? unique(rows, keyOf) : rows;
  return join([outer], rows.slice(offset, offset + (limit ?? Infinity)));
}

/** Adds one element of a group to the rows of those before it. */
function fold(left, element, injected, data) {
  const inGraph = graph => ({ ...data, graph });
  const triples = data.quads.filter(quad => quad[3] === data.graph);
  switch (element.type) {
    case 'LATERAL':
      // For each left row, evaluate the right side with that row injected.
      return left.flatMap(row => evaluate(element.group, row, data));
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
      return join(left, match(element.terms, triples));
    case 'path': {
      const nodes = unique([...triples.flatMap(([s, , o]) => [s, o]), ...element.ends.filter(end => !isVariable(end))]);
      return join(left, match(element.ends, pairs(element.path, triples, nodes)));
    }
    case 'UNION':
      return join(left, element.groups.flatMap(group => evaluate(group, injected, data)));
    case 'GRAPH':
      return join(left, unique(data.quads.map(quad => quad[3]).filter(Boolean))
        .flatMap(graph => join(evaluate(element.group, injected, inGraph(graph)), match([element.name], [[graph]]))));
    default:
      return join(left, subSelect(element, injected, data));
  }
}

/** Rules 1 and 3: a group starts from the injected row, so that row is part of every solution in it. */
function evaluate({ elements, filters }, injected, data) {
  const rows = elements.reduce((left, element) => {
    if (left.length > data.maxRows) {
      throw new RangeError('Too many rows for this evaluator');
    }
    return fold(left, element, injected, data);
  }, [injected]);
  if ((data.budget.rows -= rows.length + 1) < 0) {
    throw new RangeError('Too many rows for this evaluator');
  }
  return rows.filter(row => filters.every(test => calculate(test, row, data)));
}

/** The solutions of a group, or nothing if there are too many to find this way. */
function solutions(group, quads) {
  try {
    return evaluate(group, {}, { quads, graph: undefined, maxRows: 2_000, budget: { rows: 8_000 } });
  } catch (error) {
    if (!(error instanceof RangeError)) {
      throw error;
    }
  }
}

module.exports = { solutions };
