const http = require('node:http');
const { Parser: Parser12 } = require('@traqula/parser-sparql-1-2');
const { Store } = require('oxigraph');
const { Parser } = require('sparqljs');
const { PREFIX } = require('./rows');

const JSON_RESULTS = 'application/sparql-results+json';

function oxigraphOf(trig) {
  const store = new Store();
  store.load(PREFIX + trig, { format: 'application/trig' });
  return store;
}

/** As many servers do, it numbers the blank nodes of each response from b0. */
function relabel(results) {
  const labels = new Map();
  return results.replaceAll(/(?<="type":"bnode","value":")\w+/gu, label => labels.get(label) ?? labels.set(label, `b${labels.size}`).get(label));
}

/**
 * Oxigraph takes the branches of a UNION in the order of their hashes, which are random if a branch has an aggregate or a path. The marker
 * rows of a request would then come early now and then, and cost one more request. Tests count requests, so they get the written order.
 */
function inWrittenOrder(query) {
  const tag = /UNION \{\s*BIND \(\d+ AS (?<tag>\?row_\d+)\)\s*\}\s*\}$/u.exec(query)?.groups.tag;
  return tag ? `${query} ORDER BY COALESCE(${tag}, 1)` : query;
}

let parser12;

/** Throws unless a query is standard SPARQL: 1.2 if it has triple terms, and otherwise 1.1. */
function checkSyntax(query) {
  (/<<\(|(?:SUBJECT|OBJECT)\(/u.test(query) ? parser12 ??= new Parser12() : new Parser()).parse(query);
}

/** Serves on loopback, and gives the server's address and the way to stop it. */
async function listen(handler) {
  const server = http.createServer(handler);
  await new Promise(resolve => server.listen(0, '127.0.0.1', resolve));
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close: () => new Promise(resolve => server.close(resolve).closeAllConnections()),
  };
}

async function readQuery(request) {
  const body = Buffer.concat(await request.toArray()).toString();
  if (request.headers['content-type']?.startsWith('application/sparql-query')) {
    return body;
  }
  return new URLSearchParams(body || request.url.replace(/^[^?]*/u, '')).get('query');
}

/**
 * Oxigraph behind HTTP. Unless `lateral` is set, it refuses whatever is not standard SPARQL.
 * `intercept` may answer a query itself, and says so by returning true. The endpoint's `onRequest` sees every request.
 */
async function startEndpoint(trig, { lateral = false, delay = 0, intercept } = {}) {
  const endpoint = { store: oxigraphOf(trig), requests: 0, queries: [], intercept };
  const { origin, close } = await listen(async (request, response) => {
    endpoint.requests++;
    endpoint.onRequest?.(request);
    response.setHeader('access-control-allow-origin', '*').setHeader('access-control-allow-headers', '*');
    const query = await readQuery(request).catch(() => undefined);
    if (!query) {
      response.writeHead(200, { 'content-type': 'text/turtle' }).end();
      return;
    }
    endpoint.queries.push(query);
    await new Promise(resolve => delay ? setTimeout(resolve, delay) : resolve());
    try {
      if (!lateral) {
        checkSyntax(query);
      }
      const answer = (format = JSON_RESULTS, text = query) =>
        relabel(endpoint.store.query(inWrittenOrder(text), { results_format: format }));
      if (await endpoint.intercept?.({ query, request, response, answer }) !== true) {
        const body = answer();
        response.writeHead(200, { 'content-type': JSON_RESULTS }).end(body);
      }
    } catch (error) {
      response.writeHead(400, { 'content-type': 'text/plain' }).end(error.message);
    }
  });
  return Object.assign(endpoint, { url: `${origin}/sparql`, close });
}

module.exports = { JSON_RESULTS, listen, oxigraphOf, relabel, startEndpoint };
