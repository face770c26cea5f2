import {
  build, childrenOf, constantsOf, existsPatternsOf, type Expression, expressionsOf, isUnknown, isWritable, matchesZeroLength,
  type Operation, type Pattern, type Service,
} from '@comunica-lateral/algebra-lateral/internal';
import { isBuiltIn, looksBuiltIn } from '../../sources/endpoint/built-in-services';
import type { PlanningContext } from '../context';
import { isLabelLookup } from './label-lookup';
import { anywhereIn, endsInOrder, hasLateral, predicatesOf } from './operations';
import { isNonPortable } from './portability';

function isExtreme(part: Expression): boolean {
  return part.subType === 'aggregate' && (part.aggregator === 'min' || part.aggregator === 'max');
}

/** The patterns that tell where this one operation can match. */
function probesOf(operation: Operation): Pattern[] {
  const any = build.DF.variable('any');
  switch (operation.type) {
    case 'bgp':
      return operation.patterns;
    case 'path':
      return (matchesZeroLength(operation.predicate) ? [undefined] : predicatesOf(operation.predicate))
        .map(iri => build.pattern(any, iri ?? any, any, operation.graph));
    default:
      return operation.type === 'graph' ? [build.pattern(any, any, any, any)] : [];
  }
}

/** Finds the sources, and the actors of the user's, that have anything to do with an operation. */
export class SourceSelection {
  private readonly isLocal: (operation: Operation) => boolean;
  private readonly known = [false, true].map(() => new WeakMap<Operation, Promise<number[]>>());
  private readonly claims = new WeakMap<Operation, Promise<string | undefined>>();

  public constructor(private readonly context: PlanningContext) {
    // That an endpoint has LATERAL says nothing about the target of a SERVICE.
    this.isLocal = anywhereIn(operation => (operation.type === 'service' && (!this.isRelayed(operation) || hasLateral(operation))) ||
      isUnknown(operation) || 'loop' in operation || 'let' in operation ||
      (context.hasCustomOrder && (operation.type === 'orderby' || expressionsOf(operation).some(isExtreme))) ||
      !constantsOf(operation).every(isWritable) || expressionsOf(operation).some(context.isLocalCall));
  }

  public sourcesOf(operation: Operation, inGraph: boolean): Promise<number[]> {
    const known = this.known[Number(inGraph)];
    return known.get(operation) ?? known.set(operation, this.find(operation, inGraph)).get(operation)!;
  }

  /** Which actor of the user's would handle a leaf, or one of the leaves below an operation. */
  public customActorOf(operation: Operation): Promise<string | undefined> | undefined {
    const { findCustomActor } = this.context.catalog.hosts;
    if (findCustomActor && !this.claims.has(operation)) {
      const isLeaf = (operation.type === 'filter' && operation.input.type === 'bgp' && existsPatternsOf(operation).length === 0) ||
        operation.type === 'path' || (operation.type === 'bgp' && operation.patterns.length > 0);
      this.claims.set(operation,
        Promise.all([isLeaf ? findCustomActor(operation) : undefined, ...childrenOf(operation).map(each => this.customActorOf(each))])
          .then(claims => claims.find(Boolean)));
    }
    return this.claims.get(operation);
  }

  /**
   * Whether a SERVICE by itself goes to the server. One that is built into it has no other way. Any other may be built in without
   * our knowing, so it goes whole even if it has a form on which servers disagree.
   */
  public async isSentToSoleEndpoint(service: Service): Promise<boolean> {
    return this.context.catalog.soleEndpoint !== undefined && (isLabelLookup(service) || (!service.silent && isBuiltIn(service.name.value)) ||
      (!this.isLocal(service) && (looksBuiltIn(service) || !await this.customActorOf(service))));
  }

  /** The position of the endpoint that can evaluate all of an operation, if there is one. */
  public async endpointFor(operation: Operation, inGraph: boolean): Promise<number | undefined> {
    if (!await this.canSend(operation)) {
      return undefined;
    }
    const [position, ...others] = await this.sourcesOf(operation, inGraph);
    const endpoint = others.length === 0 ? this.context.catalog.dataset.sources[position]?.endpoint : undefined;
    return endpoint && (!hasLateral(operation) || await endpoint.hasLateral()) ? position : undefined;
  }

  private async canSend(operation: Operation): Promise<boolean> {
    return !this.isLocal(operation) && !isNonPortable(operation) && !endsInOrder(operation) && !await this.customActorOf(operation);
  }

  /** As in Comunica, an only source that is an endpoint is sent SERVICE. With SILENT it would hide that it refuses. */
  private isRelayed({ name, silent }: Service): boolean {
    const [{ owningEndpoint } = { owningEndpoint: undefined }, ...others] = this.context.catalog.dataset.sources;
    return owningEndpoint !== undefined && others.length === 0 && !silent && name.termType === 'NamedNode' &&
      (isBuiltIn(name.value) || /^https?:/iu.test(name.value)) &&
      name.value !== owningEndpoint.name && name.value !== owningEndpoint.url && !owningEndpoint.serviceRefusals.refused.has(name.value);
  }

  private async find(operation: Operation, inGraph: boolean): Promise<number[]> {
    const { catalog } = this.context;
    const found = await Promise.all([
      ...childrenOf(operation).map(child => this.sourcesOf(child, inGraph || operation.type === 'graph')),
      ...probesOf(operation).map(async pattern =>
        (await catalog.findSources(pattern, inGraph || pattern.graph.termType !== 'DefaultGraph')).sources),
    ]);
    return catalog.sourceIndexes.filter(position => found.some(each => each.includes(position)));
  }
}
