import { build, type Graph, isUnknown, mapChildren, type Operation } from '@comunica-lateral/algebra-lateral/internal';

/** Triple patterns can find their graph themselves, which saves trying each graph in turn. */
function asQuads(graph: Graph): Operation {
  const { name, input } = graph;
  return input.type === 'bgp' && input.patterns.length > 0 && input.patterns.every(each => each.graph.termType === 'DefaultGraph') ?
    { type: 'bgp', patterns: input.patterns.map(pattern => ({ ...pattern, graph: name })) } :
    graph;
}

/** One join, with one BGP where the first of them stood. */
function flattenJoin(input: Operation[]): Operation {
  const operands = input.flatMap(operand => operand.type === 'join' ? operand.input : [operand]);
  const first = operands.findIndex(({ type }) => type === 'bgp');
  const patterns = operands.flatMap(operand => operand.type === 'bgp' ? operand.patterns : []);
  return build.join(...operands.flatMap((operand, position): Operation[] =>
    position === first ? [{ type: 'bgp', patterns }] : operand.type === 'bgp' ? [] : [operand]));
}

/** Gives each thing one form, so that the later passes meet fewer. */
export function normalize(operation: Operation): Operation {
  const node = isUnknown(operation) ? operation : mapChildren(operation, normalize);
  switch (node.type) {
    case 'pattern':
      return { type: 'bgp', patterns: [node] };
    case 'nop':
      return build.UNIT;
    case 'join':
      return flattenJoin(node.input);
    case 'graph':
      return asQuads(node);
    case 'path':
      return node.graph.termType === 'Variable' ? { type: 'graph', name: node.graph, input: { ...node, graph: build.DF.defaultGraph() } } : node;
    default:
      return node;
  }
}
