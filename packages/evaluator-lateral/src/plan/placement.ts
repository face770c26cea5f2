import {
  build, childrenOf, constantsOf, existsPatternsOf, type Expression, expressionsOf, isWritable,
  matchesZeroLength, type Operation, type PathSymbol, type Pattern,
} from '@comunica-lateral/algebra-lateral/internal';
import { type Dataset, DEFAULT_GRAPH, firstMatch } from '../data/dataset';
import type { Key, Source } from '../data/source';
import type { Endpoint } from '../remote/endpoint';
import { detach, hasAny } from '../rows/flow';
import type { Run, Scope } from './scope';
import { anywhere, hasLateral, hasService } from './traits';

// Decides which parts of a query an endpoint evaluates.

export function isRemote(operation: Operation, { dataset }: Scope): boolean {
  return dataset.remote || hasService(operation);
}

const hasOwnScope = anywhere(({ type }) => ['project', 'minus', 'values', 'extend', 'lateral'].includes(type));

/** What servers disagree on, or what writing a row into the query would change. It is evaluated here. */
const isDisputed = anywhere(operation =>
  existsPatternsOf(operation).some(hasOwnScope) ||
  (operation.type === 'graph' && (operation.input.type !== 'bgp' || operation.input.patterns.length === 0)) ||
  expressionsOf(operation).some(part => (part.subType === 'operator' && part.operator.toLowerCase() === 'bnode') ||
    (part.subType === 'aggregate' && part.distinct && part.expression.subType === 'wildcard')));

function needsThisEngine(part: Expression, run: Run): boolean {
  return (part.subType === 'named' && run.extensions.has(part.name.value)) ||
    (part.subType === 'operator' && run.hasBase && ['iri', 'uri'].includes(part.operator.toLowerCase()));
}

function predicatesOf(path: PathSymbol): Key[] {
  if (path.type === 'nps' || matchesZeroLength(path)) {
    return [undefined];
  }
  return path.type === 'link' ? [path.iri] : 'input' in path ? path.input.flatMap(predicatesOf) : predicatesOf(path.path);
}

/** Finds the sources that can have anything for an operation, by asking each for one match of each pattern. */
class Selection {
  public readonly isLocal: (operation: Operation) => boolean;
  private readonly known = new WeakMap<Operation, Promise<Set<Source>>>();

  public constructor(private readonly dataset: Dataset, private readonly run: Run) {
    this.isLocal = anywhere(operation => operation.type === 'service' || !constantsOf(operation).every(isWritable) ||
      expressionsOf(operation).some(part => needsThisEngine(part, run)));
  }

  public sourcesOf(operation: Operation): Promise<Set<Source>> {
    if (!this.known.has(operation)) {
      this.known.set(operation, this.find(operation));
    }
    return this.known.get(operation)!;
  }

  private async find(operation: Operation): Promise<Set<Source>> {
    const any = build.DF.variable('any');
    const patterns: Pattern[] = operation.type === 'bgp' ? operation.patterns : operation.type === 'pattern' ? [operation] :
      operation.type === 'path' ? predicatesOf(operation.predicate).map(iri => build.pattern(any, iri ?? any, any)) :
      operation.type === 'graph' && isDisputed(operation) ? [build.pattern(any, any, any)] : [];
    const found = await Promise.all([
      ...childrenOf(operation).map(child => this.sourcesOf(child)),
      ...patterns.flatMap(pattern => this.dataset.sources.map(async source => await this.mayMatch(source, pattern) ? [source] : [])),
    ]);
    return new Set(found.flatMap(sources => [...sources]));
  }

  /** In any graph, since the pattern does not say which GRAPH or FROM it stands under. */
  private async mayMatch(source: Source, { subject, predicate, object }: Pattern): Promise<boolean> {
    if (this.dataset.sources.length === 1) {
      return true;
    }
    const [s, p, o] = [subject, predicate, object].map(term => term.termType === 'NamedNode' || term.termType === 'Literal' ? term : undefined);
    const answers = [DEFAULT_GRAPH, undefined].map(async graph => detach(hasAny(firstMatch(source, s, p, o, graph)), this.run.signal));
    return (await Promise.all(answers)).includes(true);
  }
}

const selections = new WeakMap<Dataset, Selection>();

/** A server need not keep the order of a sub-select's rows, so a sort that no LIMIT cuts is done here. */
function endsInOrder(operation: Operation): boolean {
  return operation.type === 'orderby' ||
    ((operation.type === 'project' || operation.type === 'distinct' || operation.type === 'reduced') && endsInOrder(operation.input));
}

/** The endpoint that can evaluate all of an operation, if there is one. `isWhole` is for a whole WHERE clause. */
export async function endpointFor(operation: Operation, { dataset, run }: Scope, isWhole = false): Promise<Endpoint | undefined> {
  if (!dataset.sources.some(source => source.endpoint)) {
    return undefined;
  }
  const selection = selections.get(dataset) ?? selections.set(dataset, new Selection(dataset, run)).get(dataset)!;
  if (selection.isLocal(operation) || (!isWhole && (isDisputed(operation) || endsInOrder(operation)))) {
    return undefined;
  }
  const sources = [...await selection.sourcesOf(operation)];
  const endpoint = sources.length === 1 ? sources[0].endpoint : undefined;
  return endpoint && (!hasLateral(operation) || await endpoint.hasLateral()) ? endpoint : undefined;
}
