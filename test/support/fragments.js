const { termToId, Writer } = require('n3');
const { listen } = require('./endpoint');
const { quadsOf } = require('./rows');

/** A Triple Pattern Fragments server that counts its calls, for data without blank nodes. It also takes brTPF's `values`. */
async function startFragments(trig, pageSize) {
  const quads = quadsOf(trig);
  const positions = ['subject', 'predicate', 'object'];
  // For each position, the quads by their term in it.
  const indexes = positions.map(name => quads.reduce((index, quad) => {
    (index.get(termToId(quad[name])) ?? index.set(termToId(quad[name]), []).get(termToId(quad[name]))).push(quad);
    return index;
  }, new Map()));
  const server = await listen((request, response) => {
    server.calls++;
    const url = new URL(request.url, server.origin);
    const page = Number(url.searchParams.get('page') ?? 0);
    const values = url.searchParams.get('values');
    const fits = (asked, term) => !asked || asked === termToId(term) ||
      (asked.startsWith('?') && (!values?.split('{')[0].includes(asked) || values.replaceAll('>', '').includes(`${termToId(term)} `)));
    const asked = positions.map(name => url.searchParams.get(name));
    const candidates = asked.map((term, at) => !term || term.startsWith('?') ? quads : indexes[at].get(term) ?? [])
      .reduce((fewest, each) => each.length < fewest.length ? each : fewest);
    const isDecided = !values && asked.filter(term => term && !term.startsWith('?')).length < 2;
    const matches = isDecided ? candidates : candidates.filter(quad => positions.every((name, at) => fits(asked[at], quad[name])));
    const next = new URL(url);
    next.searchParams.set('page', page + 1);
    response.setHeader('content-type', 'application/trig').end(`
      PREFIX hydra: <http://www.w3.org/ns/hydra/core#> PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
      ${new Writer().quadsToString(matches.slice(page * pageSize, (page + 1) * pageSize))}
      <#metadata> {
        <#metadata> <http://xmlns.com/foaf/0.1/primaryTopic> <${server.origin}/data#dataset> .
        <${server.origin}/data#dataset> <http://rdfs.org/ns/void#subset> <${url}> ; hydra:search [
          hydra:template "${server.origin}/data{?subject,predicate,object}" ;
          hydra:mapping ${positions.map(name => `[ hydra:variable "${name}" ; hydra:property rdf:${name} ]`).join(', ')} ] .
        <${url}> hydra:totalItems ${matches.length} ${(page + 1) * pageSize < matches.length ? `; hydra:next <${next}>` : ''} .
      }`);
  });
  return Object.assign(server, { url: `${server.origin}/data`, calls: 0 });
}

module.exports = { startFragments };
