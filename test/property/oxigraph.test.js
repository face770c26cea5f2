// Our operators, functions, orders and aggregates against those of Oxigraph 0.5.11, on awkward terms.
const fc = require('fast-check');
const oxigraph = require('oxigraph');
const { ENGINES, VERSIONS } = require('../support/engines');
const { PREFIX, XSD } = require('../support/rows');
const { EXPRESSIONS, TERMS } = require('./terms');

const HEAD = `${PREFIX}PREFIX xsd: <${XSD}>\n`;
const ERROR = 'an error';
const COMPARING = /[=<>]| IN /u;

const isIn = (...kinds) => term => kinds.some(kind => TERMS[kind].includes(term));
const isNumber = isIn('integers', 'decimals', 'doubles');
const isMoment = isIn('dateTimes', 'dates', 'times');
const isDuration = isIn('durations');
const hasZone = term => /(?:Z|[+-]\d\d:\d\d)"/u.test(term);
const IN_OTHER_FORM = /007|xsd:int$|xsd:byte|^1\.0$|\+\.5|e-?\d+$|16777217|"1"\^\^|24:00:00|1\.0 \)/u;

/** Each difference that stays, with the clause that is on our side or leaves it open. F&O is XPath's Functions and Operators 3.1. */
const DIFFERENCES = [
  ['SPARQL 17.4.1.8, 17.4.2.5 and 17.4.2.7: a term keeps its form and datatype, which Oxigraph makes canonical',
    ({ formula, terms }) => /^(?:STR|DATATYPE|sameTerm)\(/u.test(formula) && terms.some(term => IN_OTHER_FORM.test(term))],
  ['XSD 1.1 Part 2, 3.4.19: 300 is no byte', ({ terms }) => terms.some(term => term.includes('xsd:byte'))],
  ['F&O 4.4.4: ROUND takes a half towards positive infinity', ({ formula, terms }) => formula.startsWith('ROUND') && terms[0] === '-2.5e0'],
  ['F&O 4.3.2: a comparison with NaN is false', ({ formula, terms }) => /[<>]/u.test(formula) && terms.every(isNumber) && terms.join().includes('NaN')],
  ['SPARQL 17.3: booleans are ordered', ({ formula, terms }) => /[<>]/u.test(formula) && terms.every(isIn('booleans'))],
  ['SPARQL 17.3 and 17.3.1: only an extension orders strings with a language, or takes `<=` for true of any two equal terms',
    ({ formula, terms, ours }) => /[<>]/u.test(formula) && ours === ERROR &&
      (terms[0] === terms[1] || terms.every(isIn('tagged')) || terms.every(isIn('others')))],
  ['F&O 9.4 and 9.7: a date or time without a zone has the implicit one',
    ({ terms, theirs }) => theirs === ERROR && terms.length === 2 && terms.every(isMoment) && hasZone(terms[0]) !== hasZone(terms[1])],
  ['SPARQL 17.3.1: operators on durations are an extension', ({ formula, terms }) => /^[+-]|[<>]/u.test(formula) && terms.every(isDuration)],
  ['F&O 8.4: durations can be multiplied and divided',
    ({ formula, terms, theirs }) => / [*/] /u.test(formula) && terms.some(isDuration) && theirs === ERROR],
  ['F&O 9.7: a date and a duration add up in either order, of which Oxigraph picks one, and a time takes no months',
    ({ formula, terms, theirs }) => / [+-] /u.test(formula) && terms.some(isMoment) &&
      ((formula.includes('+') && theirs === ERROR) || (terms.some(isIn('times')) && terms.join().includes('P1MT')))],
  ['F&O 9.7.5: subtracting months goes back in time, where Oxigraph fails or goes forward into January',
    ({ formula, terms }) => formula === '?a - ?b' && isMoment(terms[0]) && /"P1M/u.test(terms[1])],
  ['F&O 4.2: the precision and range of integers and decimals are each engine\'s own, and Oxigraph has 64 bits and 18 places',
    ({ formula, terms, ours, theirs }) =>
      (/ [*/] /u.test(formula) || /xsd:(?:integer|decimal)\(/u.test(formula)) && terms.every(isNumber) &&
      ours !== ERROR && (theirs === ERROR || Math.abs(parseFloat(ours) - parseFloat(theirs)) < (formula.includes('xsd') ? 2e-9 : 2e-18))],
  ['F&O 19.1.2.2: a large double becomes a string with an exponent', ({ formula, terms }) => formula.startsWith('xsd:string') && /e300|16777217/u.test(terms[0])],
  ['F&O 19.1: a gYearMonth does not cast to a gYear, and each duration casts to the others',
    ({ formula, terms }) => (formula.startsWith('xsd:gYear(') && terms[0].includes('gYearMonth')) || (/Duration\(/u.test(formula) && isDuration(terms[0]))],
  ['SPARQL 17.4.5: the parts of a gMonthDay, gMonth or gDay are an extension', ({ formula, terms }) => /^(?:MONTH|DAY|TZ)/u.test(formula) && terms[0].startsWith('"--')],
  ['SPARQL 17.4.2.9: BNODE takes any string', ({ formula, theirs }) => formula.includes('BNODE') && theirs === ERROR],
  ['F&O 5.4.3: SUBSTR takes any start', ({ formula, terms }) => formula.startsWith('SUBSTR') && /^(?:0|-3|\d{16,})$/u.test(terms.at(-1))],
  ['SPARQL 17.4.2.11: what STRLANG does with a tag outside BCP 47 is open', ({ formula, theirs }) => formula.startsWith('STRLANG(') && theirs === ERROR],
  ['F&O 5.6.4: it is an error to REPLACE a pattern that matches the empty string', ({ formula, terms }) => formula.startsWith('REPLACE') && terms[1] === '""'],
];

const store = new oxigraph.Store();
const NAME = oxigraph.namedNode('urn:name');

/** A store of Oxigraph's gives a literal back in its canonical form. */
function canonical(term) {
  if (term?.termType !== 'Literal') {
    return term?.termType === 'Quad' ? [term.subject, term.predicate, term.object].map(canonical).join(' ') : term?.value ?? ERROR;
  }
  if (term.language) {
    return `${term.value}@${term.language.toLowerCase()} ${term.direction ?? ''}`;
  }
  const quad = oxigraph.quad(NAME, NAME, oxigraph.literal(term.value, oxigraph.namedNode(term.datatype.value)));
  store.add(quad);
  const [{ object }] = store.match();
  store.delete(quad);
  return `${object.value} ${object.datatype.value}`;
}

describe.each(VERSIONS)('%s', (version) => {
  const engine = ENGINES[version]();
  // The parser of Comunica 4 has none of SPARQL 1.2's additions.
  const isKnown = text => version === 'Comunica 5' || !/<<|--ltr|DIR|hasLANG|TRIPLE|SUBJECT|PREDICATE|OBJECT/u.test(text);
  const terms = Object.values(TERMS).flat().filter(isKnown);

  /** What each engine gives for `?r`, row by row. */
  async function both(select) {
    const ours = await (await engine.queryBindings(`${HEAD}SELECT * { LATERAL { ${select} } }`, { sources: [] })).toArray();
    return [ours, store.query(HEAD + select)].map(rows => rows.map(row => canonical(row.get('r'))));
  }

  test('operators and functions agree, but for the listed differences', async () => {
    const [unlisted, met] = [[], new Set()];
    for (const [seed, formula] of EXPRESSIONS.filter(isKnown).entries()) {
      // Oxigraph crashes on comparing a string that has a direction.
      const term = fc.constantFrom(...terms.filter(each => !COMPARING.test(formula) || !each.includes('--ltr')));
      const ofOneKind = fc.constantFrom(...Object.keys(TERMS)).chain(kind => fc.tuple(...[0, 1].map(() => term.filter(isIn(kind)))));
      const shift = fc.tuple(term.filter(isMoment), term.filter(isDuration));
      const tuples = formula.includes('?b') ?
        fc.sample(fc.noBias(fc.oneof(fc.tuple(term, term), ofOneKind, shift)), { seed, numRuns: Number(process.env.LATERAL_RUNS ?? 600) }) :
        terms.map(each => [each]);
      const rows = tuples.map(([a, b = 'UNDEF'], position) => `(${position} ${a} ${b})`).join(' ');
      const [ours, theirs] = await both(`SELECT ?r { VALUES (?i ?a ?b) { ${rows} } BIND(${formula} AS ?r) } ORDER BY ?i`);
      for (const [position, tuple] of tuples.entries()) {
        const found = { formula, terms: tuple, ours: ours[position], theirs: theirs[position] };
        const listed = found.ours === found.theirs ? undefined : DIFFERENCES.find(([, applies]) => applies(found)) ?? unlisted.push(found);
        met.add(listed);
      }
    }
    expect(unlisted.slice(0, 20).map(each => JSON.stringify(each))).toEqual([]);
    expect(DIFFERENCES.filter(each => !met.has(each)).map(([clause]) => clause)).toEqual([]);
  });

  // SPARQL 15.1 leaves the order between these groups open, and the place of NaN and of ill-formed literals.
  const GROUPS = [
    [...TERMS.integers, ...TERMS.decimals], TERMS.doubles.filter(term =>
      !/NaN|float/u.test(term)), [...TERMS.strings, ...TERMS.tagged.slice(0, -1)],
    TERMS.dateTimes.filter(hasZone), TERMS.dates.filter(term => term.endsWith(':date') && !hasZone(term)), TERMS.dates.filter(term => term.endsWith('gYear')),
    TERMS.dates.filter(term => term.endsWith('gYearMonth')), TERMS.durations.slice(0, 3), ['true', 'false'],
  ].map(group => [...group, ':a', ':B', 'UNDEF']);
  const column = groups => fc.constantFrom(...groups).chain(group => fc.array(fc.constantFrom(...group), { minLength: 1, maxLength: 6 })).map(list => list.join(' '));
  const check = (seed, ...parts) => fc.assert(fc.asyncProperty(...parts), { seed, numRuns: 200 });
  /** Of equal values, either may come first. */
  const asValue = text => text.replace(/^2020-01-01T02:00:00\+02:00/u, '2020-01-01T00:00:00Z').replace(/^(\S+) \S+#decimal$/u, `$1 ${XSD}integer`);

  test('orders agree', () => check(1, column(GROUPS), fc.constantFrom('ASC', 'DESC'), async (values, way) => {
    const [ours, theirs] = await both(`SELECT ?r { VALUES ?r { ${values} } } ORDER BY ${way}(?r) LIMIT 4`);
    expect(ours.map(asValue)).toEqual(theirs.map(asValue));
  }));

  // Oxigraph's sums overflow on the large numbers, and its GROUP_CONCAT keeps a language and takes only strings, against SPARQL 18.5.1.7.
  // The order of adding is open, so a sum with doubles has only terms that add up without rounding.
  const small = [TERMS.integers.slice(0, 5), ['1', '2.5', '0.1', '-2.5', '"a"', 'UNDEF'], ['1', '0.125', '-2.5', '1e0', '25e-2']];
  test.each([
    ['MIN', GROUPS], ['MAX', GROUPS], ['COUNT', GROUPS], ['SUM', small], ['AVG', small], ['GROUP_CONCAT', [[...TERMS.strings, 'UNDEF']]],
  ])('%s agrees', (name, groups) => check(2, column(groups), async (values) => {
    const [ours, theirs] = await both(`SELECT (${name}(?x) AS ?r) { VALUES ?x { ${values} } }`);
    expect(ours.map(asValue)).toEqual(theirs.map(asValue));
  }));

  test('the order is total and transitive on all terms, and agrees with <', async () => {
    const table = list => list.map(position => `(${position} ${terms[position]})`).join(' ');
    const ask = async query => (await (await engine.queryBindings(HEAD + query, { sources: [] })).toArray())
      .map(row => ['i', 'j'].map(name => Number(row.get(name)?.value)));
    const positions = terms.map((_, position) => position);
    const sorted = async list => (await ask(`SELECT ?i { VALUES (?i ?a) { ${table(list)} } LATERAL { } } ORDER BY ?a ?i`)).map(([i]) => i);
    const rank = new Map((await sorted(positions)).map((position, place) => [position, place]));
    const pairs = `VALUES (?i ?a) { ${table(positions)} } VALUES (?j ?b) { ${table(positions)} }`;
    // If each pair sorts as it does in the whole, the order has no cycle.
    const firsts = await ask(`SELECT * { ${pairs} FILTER(?i < ?j) LATERAL { SELECT ?i ?j ?a ?b ?k {
      { BIND(?a AS ?x) BIND(?i AS ?k) } UNION { BIND(?b AS ?x) BIND(?j AS ?k) } } ORDER BY ?x ?k LIMIT 1 } FILTER(?k = ?i) }`);
    expect(firsts).toEqual(positions.flatMap(i => positions.filter(j => i < j && rank.get(i) < rank.get(j)).map(j => [i, j])));
    const less = await ask(`SELECT * { ${pairs} LATERAL { FILTER(?a < ?b) } }`);
    expect(less.length).toBeGreaterThan(500);
    expect(less.filter(([i, j]) => rank.get(i) > rank.get(j))).toEqual([]);
  });
});
