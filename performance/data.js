const fs = require('node:fs');
const path = require('node:path');
const { Parser } = require('n3');
const { DataFactory } = require('rdf-data-factory');
const { EX, XSD } = require('../test/support/rows');

const DF = new DataFactory();
const ex = name => DF.namedNode(EX + name);
const TYPE = DF.namedNode('http://www.w3.org/1999/02/22-rdf-syntax-ns#type');
const integer = value => DF.literal(String(value), DF.namedNode(`${XSD}integer`));

/**
 * Authors and their books, the same on every run. The fan-out is uneven: a tenth of the authors have no book,
 * most have a few, one in a hundred has about a hundred, and the mean is about ten.
 */
function library(authors) {
  let state = 1;
  const random = () => (state = state * 48_271 % 2_147_483_647) / 2_147_483_647;
  const quads = [];
  const add = (subject, predicate, object) => quads.push(DF.quad(subject, predicate, object));
  const [by, score, label, cutoff, country, nickname] = ['by', 'score', 'label', 'cutoff', 'country', 'nickname'].map(ex);
  for (let number = 0; number < authors; number++) {
    const author = ex(`author${number}`);
    add(author, TYPE, ex('Author'));
    add(author, cutoff, integer(Math.floor(random() * 1e6)));
    add(author, country, ex(`country${Math.floor(random() ** 2 * 20)}`));
    add(author, ex('publisher'), ex(`publisher${Math.floor(random() * authors / 10)}`));
    for (let labels = 1 + Math.floor(random() ** 2 * 8); labels > 0; labels--) {
      add(author, label, DF.literal(`Author ${number}, name ${labels}`));
    }
    for (let nicknames = Math.floor(random() ** 2 * 4); nicknames > 0; nicknames--) {
      add(author, nickname, DF.literal(`Nickname ${nicknames} of ${number}`));
    }
    const kind = random();
    const books = kind < 0.1 ? 0 : kind > 0.99 ? 50 + random() * 100 : 1 + random() ** 2 * 26;
    for (let position = 0; position < books; position++) {
      const book = ex(`book${number}-${position}`);
      add(book, by, author);
      // Scores differ within an author, so that a top 3 has one right answer.
      add(book, score, integer(Math.floor(random() * 5_000) * 200 + position));
      for (let tags = Math.floor(random() ** 2 * 5); tags > 0; tags--) {
        add(book, ex('tag'), ex(`tag${tags}-${Math.floor(random() * 20)}`));
      }
    }
  }
  for (let number = 0; number < 20; number++) {
    for (let city = 0; city < 30; city++) {
      add(ex(`city${number}-${city}`), ex('in'), ex(`country${number}`));
      add(ex(`city${number}-${city}`), ex('population'), integer(Math.floor(random() * 1e4) * 100 + city));
    }
  }
  for (let number = 0; number < authors / 10; number++) {
    add(ex(`publisher${number}`), TYPE, ex('Publisher'));
  }
  return quads;
}

/** The DBpedia ontology, in the default graph. */
function ontology() {
  const file = path.join(__dirname, '../node_modules/@vocabulary/dbo/dbo.nq');
  return new Parser({ format: 'N-Quads', factory: DF }).parse(fs.readFileSync(file, 'utf8'))
    .map(({ subject, predicate, object }) => DF.quad(subject, predicate, object));
}

module.exports = { DF, ex, integer, library, ontology, TYPE };
