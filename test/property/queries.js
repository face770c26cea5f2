// Random data and random legal queries, as trees for the reference evaluator and as text for the engine.
const fc = require('fast-check');
const { solutions } = require('./reference');

// Few names, so that hidden, injected and joined variables collide all the time.
const NAMES = ['a', 'b', 'c', 'd', 'e'];
const NODES = [':n0', ':n1', ':n2', ':n3', ':n4'];
const NUMBERS = ['1', '2', '3'];
const PREDICATES = [':p', ':q', ':r'];
const GRAPHS = [':n0', ':g'];

function scopeOf({ elements }) {
  const names = terms => terms.filter(term => term.startsWith('?')).map(term => term.slice(1));
  return [...new Set(elements.flatMap((element) => {
    switch (element.type) {
      case 'triple': return names(element.terms);
      case 'path': return names(element.ends);
      case 'BIND': return [element.name];
      case 'VALUES': return element.names;
      case 'SELECT': return element.projected;
      case 'UNION': return element.groups.flatMap(scopeOf);
      case 'GRAPH': return [...names([element.name]), ...scopeOf(element.group)];
      case 'MINUS': return [];
      default: return scopeOf(element.group);
    }
  }))];
}

class Generator {
  constructor(draw) {
    this.below = size => draw(() => fc.noBias(fc.nat(size - 1)));
  }

  pick(options) {
    return options[this.below(options.length)];
  }

  chance(percent) {
    return this.below(100) >= 100 - percent;
  }

  several(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, make);
  }

  variable() {
    return `?${this.pick(NAMES)}`;
  }

  /** One predicate has most of the triples and one subject most of those, as bind joins like it. */
  data(blankNodes) {
    const nodes = blankNodes ? [...NODES, '[]'] : NODES;
    const quad = () => [
      this.chance(30) ? ':n0' : this.pick(nodes),
      this.chance(40) ? ':p' : this.pick(PREDICATES),
      this.pick([...nodes, ...NUMBERS]),
      this.chance(30) ? this.pick(GRAPHS) : undefined,
    ];
    return [...new Map(this.several(12, 36, quad).map(each => [each.join(), each])).values()];
  }

  value(depth) {
    if (depth === 0 || !this.chance(35)) {
      return this.chance(25) ? this.pick([...NODES, ...NUMBERS]) : this.variable();
    }
    const operator = this.pick(['+', 'COALESCE', 'IF']);
    return [operator, ...operator === 'IF' ? [this.test(0, [])] : [], this.value(depth - 1), this.value(depth - 1)];
  }

  test(depth, injected) {
    const operator = this.pick(['BOUND', '=', '!=', '!=', '<', 'sameTerm', 'isIRI', ...depth > 0 ? ['!', '&&', '||', 'EXISTS', 'NOT EXISTS', 'EXISTS'] : []]);
    switch (operator) {
      case 'BOUND': case 'isIRI': return [operator, this.variable()];
      case '!': return [operator, this.test(depth - 1, injected)];
      case '&&': case '||': return [operator, this.test(depth - 1, injected), this.test(depth - 1, injected)];
      case 'EXISTS': case 'NOT EXISTS': return [operator, this.group(depth - 1, injected)];
      default: return [operator, this.variable(), this.value(Math.min(depth, 1))];
    }
  }

  path(depth) {
    const operator = depth === 0 ? 'link' : this.pick(['+', '*', '?', '^', '/', '|', '!', 'link']);
    if (operator === 'link' || operator === '!') {
      return [operator, this.pick(PREDICATES)];
    }
    return [operator, ...this.several(...'/|'.includes(operator) ? [2, 2] : [1, 1], () => this.path(depth - 1))];
  }

  triple() {
    return {
      type: 'triple',
      terms: [
        this.chance(10) ? this.pick(NODES) : this.variable(),
        this.chance(10) ? this.variable() : this.pick(PREDICATES),
        this.chance(10) ? this.pick([...NODES, ...NUMBERS]) : this.variable(),
      ],
    };
  }

  select(depth, injected) {
    const isStar = this.chance(20);
    const listed = [...new Set(this.several(1, 3, () => this.pick(NAMES)))];
    const where = this.group(depth - 1, isStar ? injected : injected.filter(name => listed.includes(name)));
    let projected = isStar ? scopeOf(where) : listed;
    let group;
    if (!isStar && this.chance(35)) {
      const keys = listed.slice(this.below(2));
      const alias = [...NAMES, `n${this.below(1_000)}`].find(name => ![...keys, ...injected, ...scopeOf(where)].includes(name));
      const name = this.pick(['COUNT', 'COUNT', 'SUM', 'MIN', 'MAX']);
      // Engines differ on sums and extremes of what is no number.
      const argument = name === 'COUNT' ? this.chance(60) && this.variable() : ['COALESCE', ['+', this.variable(), '0'], '7'];
      const having = keys.length > 0 && this.chance(20) && ['!=', `?${keys[0]}`, this.pick(NODES)];
      group = alias && { keys, alias, name, argument, having, distinct: Boolean(argument) && this.chance(30) };
      projected = group ? [...keys, alias] : projected;
    }
    // A LIMIT has one right answer only under an order on all that is projected.
    const isCut = this.chance(55);
    const keys = isCut ? [...!group && this.chance(50) ? [['COALESCE', this.value(1), this.variable()]] : [], ...projected.map(name => `?${name}`)] : [];
    return {
      type: 'SELECT', isStar, projected, where, group,
      order: keys.map(key => ({ key, descending: this.chance(50) })),
      distinct: this.chance(25),
      offset: isCut && this.chance(25) ? 1 : 0,
      limit: isCut ? 1 + this.below(3) : undefined,
    };
  }

  /** `injected` has what a left side has in scope, and `scope` what this group has so far. Neither may be assigned. */
  element(depth, injected, scope) {
    const type = this.pick([
      'triple', 'triple', 'triple', 'path', 'BIND', 'VALUES',
      ...depth > 0 ? ['SELECT', 'SELECT', 'SELECT', 'OPTIONAL', 'OPTIONAL', 'UNION', 'MINUS', 'GRAPH', 'LATERAL', 'LATERAL'] : [],
    ]);
    const free = NAMES.filter(name => !injected.includes(name) && (type === 'VALUES' || !scope.includes(name)));
    const inner = () => this.group(depth - 1, injected);
    switch (free.length === 0 && (type === 'BIND' || type === 'VALUES') ? 'triple' : type) {
      case 'triple': return this.triple();
      case 'path': return { type, path: this.path(1 + this.below(2)), ends: [this.chance(15) ? this.pick(NODES) : this.variable(), this.variable()] };
      case 'BIND': return { type, name: this.pick(free), expression: this.value(2) };
      case 'VALUES': {
        const names = [...new Set(this.several(1, 2, () => this.pick(free)))];
        const row = () => Object.fromEntries(names.filter(() => !this.chance(20)).map(name => [name, this.pick([...NODES, ...NUMBERS])]));
        return { type, names, rows: this.several(1, this.chance(10) ? 12 : 3, row) };
      }
      case 'SELECT': return this.select(depth, injected);
      case 'UNION': return { type, groups: this.several(1, 2, inner) };
      case 'GRAPH': return { type, name: this.chance(30) ? this.pick(GRAPHS) : this.variable(), group: inner() };
      case 'LATERAL': return { type, group: this.group(depth - 1, [...injected, ...scope]) };
      default: return { type, group: inner() };
    }
  }

  group(depth, injected, elements = []) {
    for (let size = this.pick([1, 1, 1, 1, 2, 2, 2, 3, 0]); size > 0; size--) {
      elements.push(this.element(depth, injected, scopeOf({ elements })));
    }
    return { elements, filters: this.chance(25) ? [this.test(depth, injected)] : [] };
  }

  query() {
    const elements = this.chance(70) ? [this.triple()] : this.group(1, []).elements;
    elements.push({ type: 'LATERAL', group: this.group(1 + this.below(3), scopeOf({ elements })) });
    return this.chance(20) ? this.group(1, [], elements) : { elements, filters: [] };
  }

  /** Many left rows with few keys, and a right side that is a join compared with them. */
  crowded() {
    const names = ['a', 'b'];
    const cell = name => this.chance(8) ? [] : [[name, this.pick(name === 'a' ? NODES : [...NUMBERS, '0', '4', ':n1'])]];
    const rows = this.several(16, 30, () => ({ z: String(this.below(1_000)), ...Object.fromEntries(names.flatMap(cell)) }));
    const inner = () => `?${this.pick(['c', 'd'])}`;
    const compared = () => {
      const sides = [inner(), this.pick(['?a', '?b', '?b', '?z', ['+', '?b', '1']])];
      return [this.pick(['=', '<', '<', 'sameTerm']), ...this.chance(50) ? sides : sides.toReversed()];
    };
    const where = {
      elements: [{ type: 'triple', terms: [this.pick(['?a', '?c', '?c']), this.pick(PREDICATES), '?d'] }, ...this.several(0, 2, () => this.triple())],
      filters: [...this.several(0, 2, compared), ...this.chance(15) ? [this.test(1, names)] : []],
    };
    const projected = ['a', 'b', 'z', 'c', 'd'];
    const select = { type: 'SELECT', projected, where, order: [], offset: 0 };
    const right = this.pick([
      () => where,
      () => ({ elements: [{ type: this.pick(['OPTIONAL', 'GRAPH']), name: '?e', group: where }], filters: [] }),
      () => ({ elements: [{ ...select, limit: 2, order: ['?d', '?c', '?a', '?b'].map(key => ({ key, descending: this.chance(50) })) }], filters: [] }),
      () => ({ elements: [{ ...select, projected: ['b', 'z', 'n'], group: { keys: ['b', 'z'], alias: 'n', name: 'COUNT' } }], filters: [] }),
    ])();
    return { elements: [{ type: 'VALUES', names: [...names, 'z'], rows }, { type: 'LATERAL', group: right }], filters: [] };
  }
}

function printExpression(expression) {
  if (typeof expression === 'string') {
    return expression;
  }
  const [operator, ...operands] = expression;
  if (operator.endsWith('EXISTS')) {
    return `${operator} ${printGroup(operands[0])}`;
  }
  const parts = operands.map(printExpression);
  return /^[a-z!]+$/iu.test(operator) ? `(${operator}(${parts.join(', ')}))` : `(${parts.join(` ${operator} `)})`;
}

function printPath([operator, ...operands]) {
  if (operator === 'link' || operator === '!') {
    return operator === '!' ? `!${operands[0]}` : operands[0];
  }
  const parts = operands.map(operand => `(${printPath(operand)})`);
  return operator === '^' ? `^${parts[0]}` : parts.length > 1 ? parts.join(operator) : parts[0] + operator;
}

function printSelect({ isStar, projected, where, group, order, distinct, offset, limit }) {
  const column = name => name === group?.alias ?
    `(${group.name}(${group.distinct ? 'DISTINCT ' : ''}${group.argument ? printExpression(group.argument) : '*'}) AS ?${name})` :
    `?${name}`;
  return [
    'SELECT', distinct && 'DISTINCT', isStar ? '*' : projected.map(column).join(' '), printGroup(where),
    group?.keys.length && `GROUP BY ${group.keys.map(column).join(' ')}`,
    group?.having && `HAVING ${printExpression(group.having)}`,
    order.length && `ORDER BY ${order.map(({ key, descending }) => `${descending ? 'DESC' : 'ASC'}(${printExpression(key)})`).join(' ')}`,
    offset && `OFFSET ${offset}`, limit && `LIMIT ${limit}`,
  ].filter(Boolean).join(' ');
}

function printElement(element) {
  switch (element.type) {
    case 'triple': return `${element.terms.join(' ')} .`;
    case 'path': return `${element.ends.join(` ${printPath(element.path)} `)} .`;
    case 'BIND': return `BIND(${printExpression(element.expression)} AS ?${element.name})`;
    case 'VALUES': {
      const rows = element.rows.map(row => `(${element.names.map(name => row[name] ?? 'UNDEF').join(' ')})`);
      return `VALUES (${element.names.map(name => `?${name}`).join(' ')}) { ${rows.join(' ')} }`;
    }
    case 'SELECT': return `{ ${printSelect(element)} }`;
    case 'UNION': return element.groups.map(printGroup).join(' UNION ');
    case 'GRAPH': return `GRAPH ${element.name} ${printGroup(element.group)}`;
    default: return `${element.type} ${printGroup(element.group)}`;
  }
}

function printGroup({ elements, filters }) {
  return `{ ${[...elements.map(printElement), ...filters.map(test => `FILTER(${printExpression(test)})`)].join(' ')} }`;
}

function printData(quads) {
  return quads.map(([s, p, o, g]) => g ? `${g} { ${s} ${p} ${o} }` : `${s} ${p} ${o} .`).join(' ').replaceAll('[]', '_:b');
}

/** Most random queries have no solutions, which shows little. So an empty one is only kept now and then. */
function drawExample(generator, blankNodes, shape) {
  const quads = generator.data(blankNodes);
  for (let attempt = 1; attempt < 50; attempt++) {
    const group = generator[shape]();
    const expected = solutions(group, quads);
    if (expected && (expected.length > 0 || attempt > 3)) {
      return { query: `SELECT * ${printGroup(group)}`, data: printData(quads), expected };
    }
  }
  return fc.pre(false);
}

/** `predicate` gets a query, its data as TriG, and the rows that the reference evaluator expects. */
function checkQueries({ runs, seed, blankNodes = true, shape = 'query' }, predicate) {
  return fc.assert(fc.asyncProperty(fc.gen(), async (draw) => {
    const example = drawExample(new Generator(draw), blankNodes, shape);
    try {
      await predicate(example);
    } catch (error) {
      error.message = `${example.query}\n${example.data}\n${error.message}`;
      throw error;
    }
  }), {
    numRuns: Number(process.env.LATERAL_RUNS ?? runs),
    seed: Number(process.env.LATERAL_SEED ?? seed),
    includeErrorInReport: true,
    // Shrinking a draw changes all that follow it, so it takes long and gains little.
    endOnFailure: true,
  });
}

module.exports = { checkQueries };
