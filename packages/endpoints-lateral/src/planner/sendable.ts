// Tells whether one endpoint can be sent all of an operation.
import {
  constantsOf, type Expression, expressionsOf, flatten, isInTableNamespace, isUnknown, isWritable, type Operation, predicateIrisOf,
  type Service,
} from '@comunica-lateral/algebra-lateral/internal';
import { anywhereIn, hasLateral, type OperationTest } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/operations';
import { sourcesFinder, type SourcesFinder } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/source-selection';
import type { PlanningContext } from '@comunica-lateral/evaluator-lateral/lib/planner/context';
import { placementOf, verdictOf } from '@comunica-lateral/evaluator-lateral/lib/planner/plan/placement';
import { isBuiltIn, looksBuiltIn } from '../source/built-in-services';
import { endpointOf, EndpointSource } from '../source/endpoint-source';
import { isDurationArithmetic } from './keep-duration-arithmetic';
import { isLabelLookup } from './label-lookup';
import { isChangedByOurRequest, isNonPortable, isSentAsWritten } from './portability';

/** An earlier pushdown has taken a part of the operation, as the host does for a custom actor. */
const hasPlacedPart = anywhereIn(operation => placementOf(operation) !== undefined);

/** Of all servers, only Jena is known to have the library's functions. */
const hasLibraryCall = anywhereIn(operation => expressionsOf(operation).some(part => part.subType === 'named' && part.isLibraryCall));

function isMinOrMax(part: Expression): boolean {
  return part.subType === 'aggregate' && (part.aggregator === 'min' || part.aggregator === 'max');
}

export class Sendable {
  /** Whether an operation has a part that no endpoint can be sent. */
  private readonly isLocal: OperationTest;
  private readonly sourcesOf: SourcesFinder;

  public constructor(private readonly context: PlanningContext) {
    this.sourcesOf = sourcesFinder(context);
    this.isLocal = anywhereIn(operation =>
      // An endpoint that supports LATERAL may still relay a SERVICE to a target that does not.
      (operation.type === 'service' && (!this.isRelayed(operation) || hasLateral(operation) || this.dependsOnTarget(operation))) ||
      operation.type === 'tablecall' || expressionsOf(operation).some(isDurationArithmetic) ||
      // Another plugin's operation, or Jena's `SERVICE <loop:>` or LET.
      isUnknown(operation) || 'loop' in operation || 'let' in operation || Boolean(verdictOf(operation)?.isSplit) ||
      (context.hasCustomOrder && (operation.type === 'orderby' || expressionsOf(operation).some(isMinOrMax))) ||
      !constantsOf(operation).every(isWritable) || expressionsOf(operation).some(context.isLocalCall));
  }

  /** The position of the endpoint that can evaluate all of an operation, if there is one. */
  public async endpointFor(operation: Operation, inGraph: boolean): Promise<number | undefined> {
    const isRisky = isSentAsWritten(this.context) ? isChangedByOurRequest : isNonPortable;
    if (this.isLocal(operation) || isRisky(operation) || hasPlacedPart(operation)) {
      return undefined;
    }
    const [position, ...others] = await this.sourcesOf(operation, inGraph);
    const source = others.length === 0 ? this.context.catalog.dataset.sources[position] : undefined;
    return source instanceof EndpointSource && (!hasLateral(operation) || await source.endpoint.hasLateral()) &&
      (!hasLibraryCall(operation) || await source.isJena()) ?
      position :
      undefined;
  }

  /**
   * Whether a SERVICE on its own is sent to the only endpoint among the sources, rather than called from here.
   * A service that is built into that server can be reached in no other way. Any other service may be built in without our knowing,
   * so it is sent whole even if it has a form on which servers disagree.
   */
  public isSentToSoleEndpoint(service: Service): boolean {
    return isLabelLookup(service) || (!service.silent && isBuiltIn(service.name.value)) ||
      (!this.isLocal(service) && (looksBuiltIn(service) || !hasPlacedPart(service)));
  }

  /** Whether a SERVICE has a function that its target may lack. It is then planned for that target, as if that were the source. */
  private dependsOnTarget(service: Service): boolean {
    const isTableFunction = (iri: string): boolean => isInTableNamespace(iri) || this.context.isUserTableFunction(iri);
    return !looksBuiltIn(service) && (hasLibraryCall(service) || flatten(service).flatMap(predicateIrisOf).some(isTableFunction));
  }

  /**
   * Whether the endpoint is left to call a SERVICE. As in Comunica, it is if it is the query's only source.
   * A SERVICE SILENT is never relayed: it would hide that the endpoint refuses to call the target.
   */
  private isRelayed({ name, silent }: Service): boolean {
    const { sources } = this.context.catalog.dataset;
    const endpoint = sources.length === 1 ? endpointOf(sources[0]) : undefined;
    return endpoint !== undefined && !silent && name.termType === 'NamedNode' &&
      (isBuiltIn(name.value) || /^https?:/iu.test(name.value)) &&
      name.value !== endpoint.name && name.value !== endpoint.url && !endpoint.serviceRefusals.refused.has(name.value);
  }
}
