// The data sets of the benchmarks: generated ones, which are the same on every run, published vocabularies, and public records.
const fs = require('node:fs');
const path = require('node:path');
const { Parser } = require('n3');
const { DataFactory } = require('rdf-data-factory');
const { EX, XSD } = require('../test/support/rows');
const { records } = require('./records');

const DF = new DataFactory();
const ex = name => DF.namedNode(EX + name);
const TYPE = DF.namedNode('http://www.w3.org/1999/02/22-rdf-syntax-ns#type');
const integer = value => DF.literal(String(value), DF.namedNode(`${XSD}integer`));

function seeded() {
  let state = 1;
  return () => (state = state * 48_271 % 2_147_483_647) / 2_147_483_647;
}

/**
 * Authors and their books, the same on every run. The fan-out is uneven: a tenth of the authors have no book,
 * most have a few, one in a hundred has about a hundred, and the mean is about ten.
 */
function library(authors) {
  const random = seeded();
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

/**
 * Users and their messages, 23 quads or so for each user. Most have the same plan, one user in a hundred has written about two
 * fifths of the messages, and with `hasGraphs` each four users also have a graph of their messages.
 */
function forum(users, hasGraphs) {
  const random = seeded();
  const quads = [];
  const add = (subject, predicate, object, graph) => quads.push(DF.quad(subject, typeof predicate === 'string' ? ex(predicate) : predicate, object, graph));
  const instant = second => DF.literal(new Date(1.7e12 + 1_000 * second).toISOString().replace('.000', ''), DF.namedNode(`${XSD}dateTime`));
  let messages = 0;
  for (let number = 0; number < users; number++) {
    const user = ex(`user${number}`);
    const plan = ex(`plan${Math.floor(random() ** 3 * 3)}`);
    add(user, TYPE, ex('User'));
    add(user, 'plan', plan);
    add(user, 'name', DF.literal(`User ${number}`));
    add(user, 'number', integer(number));
    add(user, 'seen', instant(Math.floor(random() * 3e7)));
    add(user, 'karma', integer(Math.floor(random() * 1e6)));
    if (number % 100 > 0) {
      add(user, 'invitedBy', ex(`user${number - 1 - Math.floor(random() ** 4 * (number % 100))}`));
    }
    for (let left = number % 100 === 7 ? 100 : Math.floor(random() * 4); left > 0; left--) {
      const message = ex(`message${messages++}`);
      add(message, 'author', user);
      add(message, 'plan', random() < 0.8 ? plan : ex('plan2'));
      add(message, 'signed', DF.literal(`USER ${number}`));
      add(message, 'account', integer(number));
      // No two messages have the same time or the same size, so that each first row has one right answer.
      add(message, 'time', instant(messages * 7_919 % 29_999_999 * 37 % 29_999_999));
      add(message, 'size', integer(messages * 104_729 % 1_000_003));
      if (hasGraphs) {
        add(message, 'author', user, ex(`board${number >> 2}`));
      }
    }
  }
  return quads;
}

/** Published vocabularies, in the default graph. */
function vocabularies(...names) {
  return names.flatMap(name => new Parser({ format: 'N-Quads', factory: DF })
    .parse(fs.readFileSync(path.join(__dirname, `../node_modules/@vocabulary/${name}/${name}.nq`), 'utf8'))
    .map(({ subject, predicate, object }) => DF.quad(subject, predicate, object)));
}

/** The data sets by name, each a function that gives quads or a promise of them. All but the vocabularies grow with `scale`. */
const DATA = {
  library: scale => library(10_000 * scale),
  forum: scale => forum(1_000 * scale, false),
  boards: scale => forum(1_000 * scale, true),
  ontology: () => vocabularies('dbo'),
  vocabularies: () => vocabularies('unit', 'schema'),
  flights: scale => records(scale, ['flight', 'airport']),
  readings: scale => records(scale, ['reading']),
};

module.exports = { DATA, DF, ex, integer, library, TYPE, vocabularies };
