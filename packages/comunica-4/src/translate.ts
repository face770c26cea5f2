// Translates the syntax tree of an encoded query (see text.ts) to the shared algebra, by means of `sparqlalgebrajs`.
import {
  aggregatorOf, ARGUMENT_LIST, type Assignment, build, columnsOf, hasLoop, mapChildren, NAMESPACES, type Operation, renameVariables,
  withDefaultGraph,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { translate } from 'sparqlalgebrajs';
import type { Grouping, InsertDeleteOperation, Pattern, Query, SparqlQuery } from 'sparqljs';
import { toShared } from './convert';
import { type Encoded, markerOf } from './text';

type Node = Record<string, unknown>;

/**
 * Wraps a GROUP BY key in COALESCE if it is a constant or has an alias, as in `GROUP BY (?x AS ?y)`. `sparqlalgebrajs` takes any key that
 * is a lone term for a variable, and drops its AS.
 */
function asComputedKey(key: Grouping): Grouping {
  const { expression, variable } = key;
  return 'termType' in expression && (variable || expression.termType !== 'Variable') ?
    { ...key, expression: { type: 'operation', operator: 'coalesce', args: [expression] } } :
    key;
}

/** Turns the syntax tree of an encoded query into algebra with the lateral node. */
export class Translator {
  /** For each occurrence of a variable that a clause assigns, that clause and its position in the text. */
  public readonly assignments: WeakMap<RDF.Term, Assignment> = new WeakMap();
  /**
   * The data factory for `sparqljs`. It removes the tag from a variable, because the checks of `sparqljs` must see the real name. The
   * variables of VALUES keep their tags until {@link decode}, because `sparqljs` keeps those variables only as text.
   */
  public readonly parserFactory: RDF.DataFactory;
  private readonly marker: RDF.NamedNode;

  public constructor(
    private readonly encoded: Encoded,
    private readonly dataFactory: Required<RDF.DataFactory>,
    private readonly userAggregates?: string[] | undefined,
  ) {
    this.marker = dataFactory.namedNode(markerOf(encoded.nonce));
    this.parserFactory = Object.assign(Object.create(dataFactory) as RDF.DataFactory, {
      variable: (name: string) => this.assignmentOf(name)?.clause === 'VALUES' ? dataFactory.variable(name) : this.untag(name),
    });
  }

  public query(query: Query): Operation {
    const host = translate(this.mark(query) as Query, { quads: false, dataFactory: this.dataFactory });
    return this.decode(toShared(host));
  }

  /** Translates a DELETE/INSERT. Its templates need quads, but a GRAPH in its WHERE must stay a node, so they are translated apart. */
  public update(update: InsertDeleteOperation & { where: Pattern[]; using?: Query['from']; graph?: unknown }): Operation {
    const request = { type: 'update', prefixes: {}, updates: [{ ...update, where: [] }] } as SparqlQuery;
    const templates = toShared(translate(request, { quads: true, dataFactory: this.dataFactory }));
    const { input } = this.query({ type: 'query', queryType: 'ASK', prefixes: {}, where: update.where }) as Operation & { type: 'ask' };
    let where: Operation = input;
    if (update.using) {
      where = { type: 'from', input, ...update.using };
    } else if (update.graph) {
      where = withDefaultGraph(input, update.graph as RDF.Term);
    }
    return { ...templates, where } as Operation;
  }

  /** Whether a syntax tree has LATERAL, LET or a `SERVICE <loop:…>`. */
  public usesExtension(node: unknown): boolean {
    if (typeof node !== 'object' || node === null || 'termType' in node) {
      return false;
    }
    const { type, name } = node as { type?: string; name: RDF.Term };
    const isExtension = type === 'service' &&
      (name.value.startsWith(this.marker.value) || hasLoop({ type, name, input: build.UNIT, silent: false }));
    return isExtension || Object.values(node).some(part => this.usesExtension(part));
  }

  /** The keywords beyond SPARQL's, such as `adjust` and `median`, that a syntax tree has in its expressions. */
  public addedKeywordsIn(node: unknown): string[] {
    return typeof node === 'object' && node !== null ?
      [this.addedKeywordOf(node as Node) ?? [], ...Object.values(node).map(part => this.addedKeywordsIn(part))].flat() :
      [];
  }

  private addedKeywordOf(node: Node): string | undefined {
    return node.type === 'functionCall' ? (node.function as RDF.Term).value.split(`${this.marker.value}:`).at(1) : undefined;
  }

  private aggregatorOf(node: Node): string | undefined {
    const keyword = this.addedKeywordOf(node);
    const iri = keyword ? NAMESPACES.agg + keyword : node.type === 'functionCall' ? (node.function as RDF.Term).value : '';
    return aggregatorOf(iri, keyword ? [] : this.userAggregates);
  }

  private mentionsMarker(node: unknown): boolean {
    return typeof node === 'object' && node !== null &&
      ('termType' in node ? this.marker.equals(node as RDF.Term) : Object.values(node).some(part => this.mentionsMarker(part)));
  }

  private assignmentOf(name: string): Assignment | undefined {
    return this.encoded.assignments[Number(name.split(this.encoded.nonce)[1])];
  }

  private untag(name: string): RDF.Variable {
    const variable = this.dataFactory.variable(name.split(this.encoded.nonce)[0]);
    const assignment = this.assignmentOf(name);
    if (assignment) {
      this.assignments.set(variable, assignment);
    }
    return variable;
  }

  /** Marks what `sparqlalgebrajs` would otherwise lose or get wrong. {@link decode} takes the marks out again. */
  private mark(tree: unknown, mayAggregate = false): unknown {
    if (typeof tree !== 'object' || tree === null || 'termType' in tree) {
      return tree;
    }
    if (Array.isArray(tree)) {
      return tree.map(part => this.mark(part, mayAggregate));
    }
    const mayAggregateIn = (key: string): boolean => ['variables', 'having', 'order'].includes(key) ||
      (mayAggregate && !this.aggregatorOf(tree as Node) && !['aggregate', 'group'].includes((tree as Node).type as string));
    const node: Node = Object.fromEntries(Object.entries(tree).map(([key, part]) => [key, this.mark(part, mayAggregateIn(key))]));
    const keyword = this.addedKeywordOf(node);
    if (keyword === 'adjust') {
      return { type: 'operation', operator: keyword, args: node.args };
    }
    const aggregation = this.aggregatorOf(node);
    if (aggregation && mayAggregate) {
      const args = node.args as Node[];
      const expression = args.length === 1 ? args[0] : { type: 'operation', operator: ARGUMENT_LIST, args };
      return { type: 'aggregate', aggregation, distinct: Boolean(node.distinct), expression };
    }
    if (keyword) {
      // `checkAggregates` refuses this call.
      node.function = this.dataFactory.namedNode(NAMESPACES.agg + keyword);
    }
    if (node.type === 'query' && node.group) {
      node.group = (node.group as Grouping[]).map(key => asComputedKey(key));
    }
    if (node.type === 'query' && (node.variables as RDF.Term[] | undefined)?.[0].value === '*') {
      // The variables of `SELECT *` decide what is injected, so `decode` fills them in from our own scope analysis.
      node.variables = [this.dataFactory.variable(this.marker.value)];
    } else if (node.type === 'optional' && !(node.patterns as Node[]).some(({ type }) => type === 'filter')) {
      // If an OPTIONAL has no FILTER of its own, `sparqlalgebrajs` takes one from a nested group as its condition. This one is a dummy.
      node.patterns = [...node.patterns as Node[], { type: 'filter', expression: this.marker }];
    } else if (node.type === 'union' || node.operator === 'exists' || node.operator === 'notexists') {
      // `sparqljs` drops the braces around a lone element here, and OPTIONAL or MINUS cannot be translated without them.
      const key = node.type === 'union' ? 'patterns' : 'args';
      node[key] = (node[key] as Node[]).map(element => ({ type: 'group', patterns: [element] }));
    } else if ((node.predicate as Node | undefined)?.type === 'path') {
      // An alternative with one branch keeps the path whole. `sparqlalgebrajs` would turn a sequence into a join on generated variables,
      // whose names repeat after a sub-select.
      node.predicate = { type: 'path', pathType: '|', items: [node.predicate] };
    }
    return node;
  }

  /** Turns the markers of `encode` into LATERAL and LET nodes, and removes the marks of {@link mark}. */
  private decode(encoded: Operation): Operation {
    const node = mapChildren(encoded, child => this.decode(child));
    const isStar = (terms: RDF.Term[]): boolean => terms[0]?.value === this.marker.value;
    const variablesInScope = (input: Operation): RDF.Variable[] => columnsOf(input).map(name => build.DF.variable(name));
    switch (node.type) {
      case 'leftjoin': {
        const [left, right] = node.input;
        if (right.type === 'service' && right.name.equals(this.marker)) {
          return build.createLateral(left, right.input);
        }
        if (right.type === 'service' && right.name.value === `${this.marker.value}:let` && right.input.type === 'extend') {
          return build.createLet(left, right.input.variable, right.input.expression);
        }
        return this.mentionsMarker(node.expression) ? { type: 'leftjoin', input: node.input } : node;
      }
      case 'values':
        return renameVariables(node, ({ value }) => this.untag(value));
      case 'path':
        return node.predicate.type === 'alt' && node.predicate.input.length === 1 ? { ...node, predicate: node.predicate.input[0] } : node;
      case 'project':
        return isStar(node.variables) ? { ...node, variables: variablesInScope(node.input) } : node;
      case 'describe':
        return isStar(node.terms) ? { ...node, terms: variablesInScope(node.input) } : node;
      default:
        return node;
    }
  }
}
