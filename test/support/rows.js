const { Parser } = require('n3');
const { RdfStore } = require('rdf-stores');

const EX = 'http://example.org/';
const XSD = 'http://www.w3.org/2001/XMLSchema#';
const PREFIX = `PREFIX : <${EX}>\n`;

/** A term as Turtle spells it. All blank nodes look the same. */
function spell(term) {
  switch (term.termType) {
    case 'NamedNode':
      return term.value.startsWith(EX) ? `:${term.value.slice(EX.length)}` : `<${term.value}>`;
    case 'Quad':
      return `<<( ${[term.subject, term.predicate, term.object].map(spell).join(' ')} )>>`;
    case 'Literal': {
      const type = term.datatype.value.replace(XSD, '');
      if (type === 'integer' || type === 'boolean') {
        return term.value;
      }
      return JSON.stringify(term.value) + (term.language ? `@${term.language}` : type === 'string' ? '' : `^^<${term.datatype.value}>`);
    }
    default:
      return '[]';
  }
}

/** Takes Comunica's bindings and Oxigraph's maps. */
function toRow(bindings) {
  return Object.fromEntries([...bindings].map(([variable, term]) => [variable.value ?? variable, spell(term)]));
}

/** Rows as a multiset that `toEqual` can compare. */
function bag(rows) {
  return rows.map(row => Object.keys(row).sort().map(name => `?${name}=${row[name]}`).join(' ')).sort();
}

function quadsOf(trig) {
  return new Parser({ format: 'application/trig*' }).parse(PREFIX + trig);
}

function storeOf(data) {
  const store = RdfStore.createDefault();
  (typeof data === 'string' ? quadsOf(data) : data).forEach(quad => store.addQuad(quad));
  return store;
}

/** The same quads in two stores, dealt like cards. */
function dealt(trig) {
  return [0, 1].map(hand => storeOf(quadsOf(trig).filter((_, position) => position % 2 === hand)));
}

async function select(engine, query, context) {
  return (await (await engine.queryBindings(PREFIX + query, context)).toArray()).map(toRow);
}

module.exports = { bag, dealt, EX, PREFIX, quadsOf, select, spell, storeOf, toRow, XSD };
