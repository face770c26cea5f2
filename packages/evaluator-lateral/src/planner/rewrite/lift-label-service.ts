import {
  build, type Expression, expressionsOf, inScope, isAlwaysBound, isUnknown, mapChildren, type Operation, type Pattern, type Project,
  type Service,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { LABEL_SERVICE, SERVICE_PARAMETER } from '../../sources/endpoint/built-in-services';
import { readVariables } from '../analysis/expressions';
import { isLabelLookup, type LabelLookup, labelVariablesOf } from '../analysis/label-lookup';
import { anywhereIn } from '../analysis/operations';
import type { PlanningContext } from '../context';

// Wikibase's label service is no pattern: it runs after all else in its group, and adds labels to the rows that it finds there.

/** The endings by which a projected variable asks for a text about another. */
const ENDINGS = Object.entries({
  AltLabel: 'http://www.w3.org/2004/02/skos/core#altLabel',
  Label: 'http://www.w3.org/2000/01/rdf-schema#label',
  Description: 'http://schema.org/description',
});

interface Use {
  name: RDF.Term;
  parameters: Pattern[];
  /** Empty if the projection says what is wanted. */
  triples: Pattern[];
}

function isUse(operation: Operation): operation is Service & { input: { patterns: Pattern[] } } {
  return operation.type === 'service' && operation.name.value === LABEL_SERVICE && operation.input.type === 'bgp' && !isLabelLookup(operation);
}

const hasUse = anywhereIn(isUse);

function labelLookupsOf({ name, parameters, triples }: Use): LabelLookup[] {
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
 * Puts a labelling right below the last operator of a group that reads its texts, or else on top. A FILTER or BIND
 * that reads a text which the group's own patterns may bind, as in `FILTER(!BOUND(?xLabel))`, is meant for what those give.
 */
function attach(operation: Operation, labelLookup: LabelLookup): Operation {
  const texts = labelVariablesOf(labelLookup);
  const unboundIn = (input: Operation): string[] => texts.filter(text => !inScope(input).has(text));
  const isRead = (node: Operation): boolean => ['filter', 'extend', 'orderby', 'group'].includes(node.type) && (
    reads(expressionsOf(node), node.type === 'filter' || node.type === 'extend' ? unboundIn(node.input) : texts) ||
    (node.type === 'group' && node.variables.some(({ value }) => texts.includes(value))) ||
    isRead((node as Project).input));
  return isRead(operation) && !(operation.type === 'extend' && operation.variable.equals(labelLookup.item)) ?
    { ...operation, input: attach((operation as Project).input, labelLookup) } as Operation :
    build.createLateral(operation, labelLookup);
}

/** Labels the rows that a LIMIT leaves, where that gives the same. The SELECT below can then go to the endpoint whole. */
function afterLimit(slice: Operation & { type: 'slice' }): Operation {
  const project = slice.input;
  if (project.type !== 'project' || project.input.type !== 'lateral' || !isLabelLookup(project.input.input[1])) {
    return slice;
  }
  const [rows, labelLookup] = project.input.input as [Operation, LabelLookup];
  const bound = inScope(rows);
  const kept = project.variables.filter(({ value }) => bound.has(value) || !labelVariablesOf(labelLookup).includes(value));
  const { item } = labelLookup;
  const variables = item.termType !== 'Variable' || kept.some(variable => variable.equals(item)) ? kept : [...kept, item];
  return { ...project, input: build.createLateral(afterLimit({ ...slice, input: { ...project, variables, input: rows } }), labelLookup) };
}

class Lifter {
  public constructor(private readonly context: PlanningContext) {}

  /** Takes the uses out of a group. Those that name their texts are attached to it, unless they are all that it has. */
  public group(operation: Operation, outer: Use[]): Operation {
    const uses: Use[] = [];
    const rest = this.strip(operation, uses);
    const stays = ({ triples }: Use): boolean => triples.length > 0 && !build.isUnit(rest);
    outer.push(...uses.filter(use => !stays(use)));
    return uses.filter(stays).flatMap(labelLookupsOf).reduce(attach, rest);
  }

  private strip(operation: Operation, uses: Use[]): Operation {
    if (isUse(operation)) {
      const isText = ({ subject }: Pattern): boolean => subject.value !== SERVICE_PARAMETER;
      const { name, input: { patterns } } = operation;
      uses.push({ name, parameters: patterns.filter(each => !isText(each)), triples: patterns.filter(isText) });
      return build.UNIT;
    }
    if (operation.type === 'service' || isUnknown(operation) || !hasUse(operation)) {
      return operation;
    }
    if (operation.type === 'project') {
      return this.select(operation);
    }
    let position = 0;
    const isOwnGroup = (): boolean => operation.type === 'union' || (position++ > 0 && operation.type !== 'join');
    const node = mapChildren(operation, child => isOwnGroup() ? this.group(child, uses) : this.strip(child, uses));
    switch (node.type) {
      case 'slice': return afterLimit(node);
      case 'join': return build.join(...node.input);
      // A labelling may read another variable of the left side than the right side did.
      case 'lateral': return { ...node, correlated: undefined };
      default: return node;
    }
  }

  private select(project: Project): Operation {
    const uses: Use[] = [];
    const input = this.group(project.input, uses);
    const { nameOf } = this.context;
    let where = input;
    while (['filter', 'extend', 'orderby', 'group'].includes(where.type)) {
      where = (where as Project).input;
    }
    const items = [...inScope(where, inScope(input))];
    const wanted = project.variables.filter(({ value }) => !isAlwaysBound(where, value)).flatMap(text => ENDINGS.flatMap(([ending, iri]) =>
      [...items, ...project.variables.map(({ value }) => value)].filter(item => nameOf(item) + ending === nameOf(text.value))
        .map(item => build.pattern(build.DF.variable(item), build.DF.namedNode(iri), text))).slice(0, 1));
    const labelLookups = uses.flatMap(use => labelLookupsOf(use.triples.length > 0 ? use : { ...use, triples: wanted }));
    return { ...project, input: labelLookups.reduce(attach, input) };
  }
}

/** Turns each use of the label service into a LATERAL that asks for the texts of one variable. */
export function liftLabelService(operation: Operation, context: PlanningContext): Operation {
  if (context.catalog.soleEndpoint === undefined || !hasUse(operation)) {
    return operation;
  }
  const uses: Use[] = [];
  const rest = new Lifter(context).group(operation, uses);
  return uses.flatMap(labelLookupsOf).reduce(attach, rest);
}
