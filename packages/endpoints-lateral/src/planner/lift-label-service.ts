// Rewrites Wikibase's label service as LATERALs. The service is not a pattern that can be joined: it runs after all else
// in its group, and adds texts (labels, aliases and descriptions) to the rows that it finds there.
import {
  build, type Expression, expressionsOf, inScope, isAlwaysBound, isUnknown, mapChildren, type Operation, type Pattern, type Project,
  type Service,
} from '@comunica-lateral/algebra-lateral/internal';
import { readVariables } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/expressions';
import { anywhereIn } from '@comunica-lateral/evaluator-lateral/lib/planner/analysis/operations';
import type { PlanningContext } from '@comunica-lateral/evaluator-lateral/lib/planner/context';
import type * as RDF from '@rdfjs/types';
import { LABEL_SERVICE, SERVICE_PARAMETER } from '../source/built-in-services';
import { soleEndpointOf } from '../source/endpoint-source';
import { isLabelLookup, type LabelLookup, labelVariablesOf } from './label-lookup';

/** A projected variable such as `?xLabel` asks for a text about `?x`. These are the suffixes, each with the predicate of its text. */
const TEXT_SUFFIXES = Object.entries({
  AltLabel: 'http://www.w3.org/2004/02/skos/core#altLabel',
  Label: 'http://www.w3.org/2000/01/rdf-schema#label',
  Description: 'http://schema.org/description',
});

/** One `SERVICE wikibase:label { … }` as the query has it. */
interface LabelClause {
  name: RDF.Term;
  /** The patterns about `bd:serviceParam`, which choose the languages. */
  parameters: Pattern[];
  /** The patterns that ask for texts, such as `?x rdfs:label ?name`. Empty if the names of the projected variables do that. */
  triples: Pattern[];
}

/** The operations that end a group, each around the one before it. */
const GROUP_MODIFIERS = new Set(['filter', 'extend', 'orderby', 'group']);

function isLabelClause(operation: Operation): operation is Service & { input: { patterns: Pattern[] } } {
  return operation.type === 'service' && operation.name.value === LABEL_SERVICE && operation.input.type === 'bgp' &&
    !isLabelLookup(operation);
}

const hasLabelClause = anywhereIn(isLabelClause);

/** Splits a clause into one lookup for each variable or constant that it asks about. */
function labelLookupsOf({ name, parameters, triples }: LabelClause): LabelLookup[] {
  const items = triples.map(({ subject }) => subject).filter((item, at, all) => all.findIndex(each => each.equals(item)) === at);
  return items.map(item => ({
    type: 'service',
    name,
    silent: true,
    item,
    input: { type: 'bgp', patterns: [...parameters, ...triples.filter(({ subject }) => subject.equals(item))] },
  }));
}

function reads(expressions: Expression[], names: string[]): boolean {
  return expressions.some(expression => readVariables(expression).some(name => names.includes(name)));
}

/**
 * Adds a lookup to a group: right below the innermost FILTER, BIND, ORDER BY or GROUP BY that reads its texts, or else on top.
 * A FILTER or BIND does not count if the group's own patterns may bind the text: `FILTER(!BOUND(?xLabel))` is meant for what they give.
 * The lookup never goes below the BIND that gives it its item.
 */
function attach(operation: Operation, labelLookup: LabelLookup): Operation {
  const texts = labelVariablesOf(labelLookup);
  const unboundIn = (input: Operation): string[] => texts.filter(text => !inScope(input).has(text));
  const isRead = (node: Operation): boolean => GROUP_MODIFIERS.has(node.type) && (
    reads(expressionsOf(node), node.type === 'filter' || node.type === 'extend' ? unboundIn(node.input) : texts) ||
    (node.type === 'group' && node.variables.some(({ value }) => texts.includes(value))) ||
    isRead((node as Project).input));
  return isRead(operation) && !(operation.type === 'extend' && operation.variable.equals(labelLookup.item)) ?
    { ...operation, input: attach((operation as Project).input, labelLookup) } as Operation :
    build.createLateral(operation, labelLookup);
}

/** Moves the lookups at the top of a SELECT above its LIMIT, so that the SELECT can go to the endpoint whole. The rows stay the same. */
function liftAboveLimit(slice: Operation & { type: 'slice' }): Operation {
  const project = slice.input;
  if (project.type !== 'project' || project.input.type !== 'lateral' || !isLabelLookup(project.input.input[1])) {
    return slice;
  }
  const [rows, labelLookup] = project.input.input as [Operation, LabelLookup];
  const bound = inScope(rows);
  const kept = project.variables.filter(({ value }) => bound.has(value) || !labelVariablesOf(labelLookup).includes(value));
  const { item } = labelLookup;
  const variables = item.termType !== 'Variable' || kept.some(variable => variable.equals(item)) ? kept : [...kept, item];
  const limited = liftAboveLimit({ ...slice, input: { ...project, variables, input: rows } });
  return { ...project, input: build.createLateral(limited, labelLookup) };
}

class LabelLifter {
  public constructor(private readonly context: PlanningContext) {}

  /**
   * Takes the label clauses out of a group. One that names its texts is attached to this group, unless the group has nothing else.
   * The others are added to `outer`, and left to the enclosing group or SELECT.
   */
  public liftInGroup(operation: Operation, outer: LabelClause[]): Operation {
    const clauses: LabelClause[] = [];
    const rest = this.removeClauses(operation, clauses);
    const staysHere = ({ triples }: LabelClause): boolean => triples.length > 0 && !build.isUnit(rest);
    outer.push(...clauses.filter(clause => !staysHere(clause)));
    return clauses.filter(staysHere).flatMap(labelLookupsOf).reduce(attach, rest);
  }

  /** Removes the label clauses that belong to the current group from an operation, and adds them to `clauses`. */
  private removeClauses(operation: Operation, clauses: LabelClause[]): Operation {
    if (isLabelClause(operation)) {
      const isText = ({ subject }: Pattern): boolean => subject.value !== SERVICE_PARAMETER;
      const { name, input: { patterns } } = operation;
      clauses.push({ name, parameters: patterns.filter(each => !isText(each)), triples: patterns.filter(isText) });
      return build.UNIT;
    }
    if (operation.type === 'service' || isUnknown(operation) || !hasLabelClause(operation)) {
      return operation;
    }
    if (operation.type === 'project') {
      return this.liftInSelect(operation);
    }
    // Each branch of a UNION is a group of its own. So is each child after the first, such as a right side, except in a join.
    let position = 0;
    const isOwnGroup = (): boolean => operation.type === 'union' || (position++ > 0 && operation.type !== 'join');
    const node = mapChildren(operation, child => isOwnGroup() ? this.liftInGroup(child, clauses) : this.removeClauses(child, clauses));
    switch (node.type) {
      case 'slice': return liftAboveLimit(node);
      case 'join': return build.join(...node.input);
      // The correlated variables must be worked out again: a lookup may read a left variable that the right side did not.
      case 'lateral': return { ...node, correlated: undefined };
      default: return node;
    }
  }

  /** Attaches the clauses of a SELECT. One that names no texts gives those that the projected variables ask for by their suffixes. */
  private liftInSelect(project: Project): Operation {
    const clauses: LabelClause[] = [];
    const input = this.liftInGroup(project.input, clauses);
    const { nameOf } = this.context;
    let where = input;
    while (GROUP_MODIFIERS.has(where.type)) {
      where = (where as Project).input;
    }
    const items = [...inScope(where, inScope(input))];
    // `?xLabel` becomes `?x rdfs:label ?xLabel`, if the query has a `?x`.
    const patternsFor = (text: RDF.Variable): Pattern[] => TEXT_SUFFIXES.flatMap(([suffix, iri]) =>
      [...items, ...project.variables.map(({ value }) => value)].filter(item => nameOf(item) + suffix === nameOf(text.value))
        .map(item => build.pattern(build.DF.variable(item), build.DF.namedNode(iri), text)));
    const wanted = project.variables.filter(({ value }) => !isAlwaysBound(where, value)).flatMap(text => patternsFor(text).slice(0, 1));
    const labelLookups = clauses.flatMap(clause => labelLookupsOf(clause.triples.length > 0 ? clause : { ...clause, triples: wanted }));
    return { ...project, input: labelLookups.reduce(attach, input) };
  }
}

/**
 * Turns each use of the label service into LATERALs, each of which asks for the texts of one variable or constant.
 * It needs exactly one endpoint among the sources, since that is the server which has the service.
 *
 *     SELECT ?s ?sLabel { ?s :p :o SERVICE wikibase:label { bd:serviceParam wikibase:language "en" } }
 *
 *     before: (project (?s ?sLabel) (join (bgp (triple ?s :p :o)) (service wikibase:label (bgp (triple bd:serviceParam …)))))
 *     after:  (project (?s ?sLabel) (lateral (bgp (triple ?s :p :o))
 *               (service silent wikibase:label (bgp (triple bd:serviceParam …) (triple ?s rdfs:label ?sLabel)))))
 */
export function liftLabelService(operation: Operation, context: PlanningContext): Operation {
  if (soleEndpointOf(context.catalog) === undefined || !hasLabelClause(operation)) {
    return operation;
  }
  const clauses: LabelClause[] = [];
  const rest = new LabelLifter(context).liftInGroup(operation, clauses);
  return clauses.flatMap(labelLookupsOf).reduce(attach, rest);
}
