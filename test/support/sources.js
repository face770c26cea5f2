const { AsyncIterator, BufferedIterator } = require('asynciterator');
const { DataFactory } = require('rdf-data-factory');
const { EX, storeOf } = require('./rows');

const DF = new DataFactory();
const ex = name => DF.namedNode(EX + name);
const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

/** Waits until a condition holds. The test's own timeout ends the wait if it never does. */
async function until(condition) {
  while (!condition()) {
    await pause(5);
  }
}

/**
 * An RDF/JS source with `:s0 :left :x`, `:s1 :left :x`… made on demand, and `:right` values 0, 1… for any subject.
 * It notes the streams that it opened and the quads that it made.
 */
function generatedSource({ left = Infinity, right = 2, fail } = {}) {
  const source = { streams: [], made: { left: 0, right: 0 }, countQuads: () => 1 };
  source.match = (subject, predicate) => {
    const side = predicate.value.slice(EX.length);
    const stream = new AsyncIterator();
    let position = 0;
    stream.readable = true;
    stream.read = () => {
      if (fail === side && source.made[side] === 5) {
        stream.destroy(new Error(`The ${side} side broke`));
      } else if (position === { left, right }[side]) {
        stream.close();
      }
      if (stream.closed) {
        return null;
      }
      source.made[side]++;
      return DF.quad(subject ?? ex(`s${position}`), predicate, DF.literal(String(position++)));
    };
    source.streams.push(stream);
    return stream;
  };
  return source;
}

/** A source of `:left` triples that arrive only when `add` is called. */
function manualSource() {
  const stream = new BufferedIterator({ autoStart: false });
  const pending = [];
  let wake;
  stream._read = (_count, done) => {
    wake = () => {
      pending.splice(0).forEach(quad => quad ? stream._push(quad) : stream.close());
      wake = undefined;
      done();
    };
    if (pending.length > 0) {
      wake();
    }
  };
  const add = name => pending.push(name && DF.quad(ex(name), ex('left'), ex('x'))) && wake?.();
  return { add, end: () => add(), match: (_s, predicate) => predicate?.equals(ex('left')) ? stream : storeOf('').match(), countQuads: () => 1 };
}

/** A store that counts its lookups and the quads that were read from it. */
function countingStore(data) {
  const store = storeOf(data);
  const { readQuads } = store;
  store.counts = { lookups: 0, quads: 0 };
  store.readQuads = function* (...pattern) {
    store.counts.lookups++;
    for (const quad of readQuads.apply(store, pattern)) {
      store.counts.quads++;
      yield quad;
    }
  };
  return store;
}

function times(count, make) {
  return Array.from({ length: count }, (_, number) => make(number)).join('\n');
}

module.exports = { countingStore, DF, ex, generatedSource, manualSource, pause, times, until };
