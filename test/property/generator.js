// Draws random data and random legal queries, as the trees of ./trees.js.
const fc = require('fast-check');
const { scopeOf, tripleTerm } = require('./trees');

// Few names, so that hidden, injected and joined variables collide all the time.
const NAMES = ['a', 'b', 'c', 'd', 'e'];
const NODES = [':n0', ':n1', ':n2', ':n3', ':n4'];
const NUMBERS = ['1', '2', '3'];
const PREDICATES = [':p', ':q', ':r'];
const GRAPHS = [':n0', ':g'];

/** What a query can have beside SPARQL 1.1's graph patterns over IRIs and integers. */
const FEATURES = [
  // An alias that has the name of a variable in the pattern, and aggregates in HAVING and ORDER BY.
  'aliases',
  'triple terms',
  'doubles',
  // Doubles whose sum depends on the order of adding.
  'rounding',
  'initialBindings',
  'algebra',
  'FROM',
];

class Generator {
  constructor(draw, features) {
    this.below = size => draw(() => fc.noBias(fc.nat(size - 1)));
    // Each example has about half of the features, so that one does not always hide another.
    this.features = new Set(features.filter(() => this.chance(50)));
    this.numbers = [...NUMBERS, ...this.features.has('doubles') ? ['2.5E-1', '1.5E0'] : [], ...this.features.has('rounding') ? ['1.0E-1', '7.0E-1', '-1.0E16'] : []];
    /** The variables of `initialBindings`, which no clause may assign. */
    this.parameters = this.uses('initialBindings', 50) ? [this.pick(NAMES)] : [];
  }

  uses(feature, percent) {
    return this.features.has(feature) && this.chance(percent);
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

  constant() {
    return this.pick([...NODES, ...this.numbers]);
  }

  /** One predicate has most of the triples and one subject most of those, as bind joins like it. */
  data(blankNodes) {
    const nodes = blankNodes ? [...NODES, '[]'] : NODES;
    const quad = () => [
      this.chance(30) ? ':n0' : this.pick(nodes),
      this.chance(40) ? ':p' : this.pick(PREDICATES),
      this.uses('triple terms', 25) ? tripleTerm([this.pick([':n0', nodes.at(-1)]), ':p', this.pick(['1', nodes.at(-1)])]) : this.pick([...nodes, ...this.numbers]),
      this.chance(30) ? this.pick(GRAPHS) : undefined,
    ];
    const quads = this.several(12, 36, quad);
    // FROM merges its graphs, which only shows where they have triples in common.
    const copies = quads.filter(() => this.uses('FROM', 40)).flatMap(each => GRAPHS.map(graph => each.with(3, graph)));
    return [...new Map([...quads, ...copies].map(each => [each.join(), each])).values()];
  }

  openTripleTerm() {
    return tripleTerm([this.chance(70) ? this.variable() : ':n0', this.chance(30) ? this.variable() : ':p', this.chance(50) ? this.variable() : '1']);
  }

  value(depth) {
    if (this.uses('triple terms', 15)) {
      return this.chance(60) ? this.openTripleTerm() : [this.pick(['SUBJECT', 'OBJECT']), this.variable()];
    }
    if (depth === 0 || !this.chance(35)) {
      return this.chance(25) ? this.constant() : this.variable();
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
        this.uses('triple terms', 8) ? this.openTripleTerm() : this.chance(10) ? this.constant() : this.variable(),
      ],
    };
  }

  /** Engines differ on sums and extremes of what is no number. */
  aggregate(variable = () => this.variable()) {
    const name = this.pick(['COUNT', 'COUNT', 'SUM', 'MIN', 'MAX']);
    return { name, argument: name === 'COUNT' ? this.chance(60) && variable() : ['COALESCE', ['+', variable(), '0'], '7'] };
  }

  select(depth, injected) {
    const isStar = this.chance(20);
    const listed = [...new Set(this.several(1, 3, () => this.pick(NAMES)))];
    const where = this.group(depth - 1, isStar ? injected : injected.filter(name => listed.includes(name)));
    let projected = isStar ? scopeOf(where) : listed;
    let group;
    if (!isStar && this.chance(35)) {
      const keys = listed.slice(this.below(2));
      const isReused = this.uses('aliases', 80);
      const taken = [...keys, ...injected, ...this.parameters, ...isReused ? [] : scopeOf(where)];
      const alias = [...isReused ? scopeOf(where) : [], ...NAMES, `n${this.below(1_000)}`].find(name => !taken.includes(name));
      const { name, argument } = this.aggregate();
      const having = this.uses('aliases', 15) ?
        ['<', '1', this.aggregate()] :
        keys.length > 0 && this.chance(20) && ['!=', `?${keys[0]}`, this.pick(NODES)];
      group = alias && { keys, alias, name, argument, having, distinct: Boolean(argument) && this.chance(30) };
      projected = group ? [...keys, alias] : projected;
    }
    // A LIMIT has one right answer only under an order on all that is projected.
    const isCut = this.chance(55);
    const keys = isCut ? [...!group && this.chance(50) ? [['COALESCE', this.value(1), this.variable()]] : [], ...projected.map(name => `?${name}`)] : [];
    if (group && isCut && this.uses('aliases', 80)) {
      keys.unshift(this.chance(50) ? `?${group.alias}` : this.aggregate());
    }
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
      ...depth > 0 ? ['SELECT', 'SELECT', 'SELECT', 'OPTIONAL', 'OPTIONAL', 'UNION', 'MINUS', 'GRAPH'] : [],
      ...depth > 0 && !this.isPlain ? ['LATERAL', 'LATERAL'] : [],
    ]);
    const free = NAMES.filter(name => ![...injected, ...this.parameters].includes(name) && (type === 'VALUES' || !scope.includes(name)));
    const inner = () => this.group(depth - 1, injected);
    switch (free.length === 0 && (type === 'BIND' || type === 'VALUES') ? 'triple' : type) {
      case 'triple': return this.triple();
      case 'path': return { type, path: this.path(1 + this.below(2)), ends: [this.chance(15) ? this.pick(NODES) : this.variable(), this.isPlain && this.chance(15) ? this.pick(NODES) : this.variable()] };
      case 'BIND': return { type, name: this.pick(free), expression: this.value(2) };
      case 'VALUES': {
        const names = [...new Set(this.several(1, 2, () => this.pick(free)))];
        const row = () => Object.fromEntries(names.filter(() => !this.chance(20)).map(name => [name, this.constant()]));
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

  /** A WHERE clause of one of the shapes below, with its dataset and its `initialBindings`. */
  request(shape) {
    const graphs = () => GRAPHS.filter(() => this.chance(80));
    const from = this.uses('FROM', 50) ? { default: graphs(), named: graphs() } : undefined;
    return {
      where: this[shape](),
      from: from && from.default.length + from.named.length > 0 ? from : undefined,
      parameters: Object.fromEntries(this.parameters.map(name => [name, this.pick([...NODES, '1'])])),
      asAlgebra: this.uses('algebra', 70),
    };
  }

  query() {
    const elements = this.chance(70) ? [this.triple()] : this.group(1, []).elements;
    elements.push({ type: 'LATERAL', group: this.group(1 + this.below(3), scopeOf({ elements })) });
    return this.chance(20) ? this.group(1, [], elements) : { elements, filters: [] };
  }

  /** A query without LATERAL. Most join on keys that BIND computes, or have many rows that bring a hash table about. */
  plain() {
    this.isPlain = true;
    const keyed = () => {
      const first = this.chance(80) ? this.triple() : this.element(1, [], []);
      const name = NAMES.find(each => ![...scopeOf({ elements: [first] }), ...this.parameters].includes(each) && this.chance(50));
      const key = { type: 'BIND', name, expression: this.pick([this.value(2), ...scopeOf({ elements: [first] }).map(each => ['+', `?${each}`, '1'])]) };
      return { elements: name ? [first, key] : [first], filters: [] };
    };
    const name = NAMES.find(each => !this.parameters.includes(each));
    const rows = () => this.several(30, 60, () => ({ z: String(this.below(1_000)), ...this.chance(90) && { [name]: this.constant() } }));
    const elements = this.pick([
      () => [this.triple()],
      () => [],
      () => [{ type: 'VALUES', names: [name, 'z'], rows: rows() }],
      () => {
        const [type, group] = [this.pick(['UNION', 'OPTIONAL', 'MINUS']), keyed()];
        return [...keyed().elements, type === 'UNION' ? { type, groups: [group] } : { type, group }];
      },
    ])();
    return this.group(1 + this.below(3), [], elements);
  }

  /** Many left rows with few keys, and a right side that is a join compared with them. */
  crowded() {
    const names = ['a', 'b'];
    this.parameters = this.parameters.filter(name => !names.includes(name));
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
    const sortKeys = ['?d', '?c', ...this.chance(40) ? ['?a', '?b'] : []];
    const right = this.pick([
      () => where,
      () => ({ elements: [{ type: this.pick(['OPTIONAL', 'GRAPH']), name: '?e', group: where }], filters: [] }),
      () => ({ elements: [{ ...select, limit: 2, order: sortKeys.map(key => ({ key, descending: this.chance(50) })) }], filters: [] }),
      () => ({ elements: [{ ...select, projected: ['b', 'z', 'n'], group: { keys: ['b', 'z'], alias: 'n', name: 'COUNT' } }], filters: [] }),
      ...['aliases', 'rounding'].filter(feature => this.features.has(feature)).map(() => () => this.ranking(where)),
    ])();
    return { elements: [{ type: 'VALUES', names: [...names, 'z'], rows }, { type: 'LATERAL', group: right }], filters: [] };
  }

  /** The best group of a crowded right side, by an aggregate. Half of the time that side is a plain range, which has most rows. */
  ranking(join) {
    const triple = { type: 'triple', terms: ['?c', this.pick([':p', '?e']), '?d'] };
    const where = this.chance(50) ? join : { elements: [triple], filters: [['<', '?d', this.pick(['?z', '?z', '?b'])]] };
    const free = this.chance(50) ? ['c'] : [];
    const keys = ['b', 'z', ...free];
    const alias = this.uses('aliases', 70) && !this.parameters.includes('d') ? 'd' : 'n';
    const group = { keys, alias, ...this.chance(50) ? { name: 'SUM', argument: ['COALESCE', ['+', '?d', '0'], '7'] } : this.aggregate(() => '?d') };
    const order = [this.uses('aliases', 30) ? this.aggregate(() => '?d') : `?${alias}`, ...free.map(name => `?${name}`)]
      .map(key => ({ key, descending: this.chance(50) }));
    return { elements: [{ type: 'SELECT', projected: [...keys, alias], where, group, order, offset: 0, limit: 1 }], filters: [] };
  }
}

module.exports = { FEATURES, Generator };
