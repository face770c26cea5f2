// Makes a string match under both of its spellings, at a server that keeps them apart. In RDF 1.1, "x" and "x"^^xsd:string are one term,
// but Virtuoso finds only the one that was loaded.
import {
  build, type Expression, mapChildren, mapExpressions, type Operation, type Path, type Pattern,
} from '@comunica-lateral/algebra-lateral/internal';
import type * as RDF from '@rdfjs/types';
import { isMagicPredicate } from './built-in-services';

/** For each operator that tests equality, the one that joins its tests of the two spellings. */
const CONNECTIVES = new Map([['=', '||'], ['sameterm', '||'], ['!=', '&&']]);

function isString(term: RDF.Term): boolean {
  return term.termType === 'Literal' && term.datatype.value === `${build.XSD}string`;
}

function isStringConstant(expression: Expression): boolean {
  return expression.subType === 'term' && isString(expression.term);
}

function withDatatype(term: RDF.Term): RDF.Term {
  return isString(term) ? build.explicitString(term.value) : term;
}

function matchesString(each: Pattern | Path): boolean {
  return isString(each.object) && !(each.type === 'pattern' && isMagicPredicate(each.predicate.value));
}

/** A test of a variable against strings, for both spellings. It is `undefined` for any other expression. */
function testBoth(test: Expression): Expression | undefined {
  if (test.subType !== 'operator' || !test.args.some(isStringConstant) ||
    !test.args.some(each => each.subType === 'term' && each.term.termType === 'Variable')) {
    return undefined;
  }
  const typed = test.args.map(each => each.subType === 'term' ? build.term(withDatatype(each.term)) : each);
  if (test.operator === 'in' || test.operator === 'notin') {
    return { ...test, args: [...test.args, ...typed.slice(1).filter(isStringConstant)] };
  }
  const connective = CONNECTIVES.get(test.operator);
  return connective === undefined ? undefined : build.operator(connective, test, { ...test, args: typed });
}

/**
 * Rewrites each match of a string, and each test for one. Gives `undefined` if the query has neither. A SERVICE is another server's.
 *
 *     before: ?s :name "x"
 *     after:  { ?s :name "x" } UNION { ?s :name "x"^^xsd:string }
 */
export function withBothSpellings(query: Operation): Operation | undefined {
  let hasStrings = false;
  function either(each: Pattern | Path): Operation {
    hasStrings = true;
    const spellings = [each, { ...each, object: withDatatype(each.object) }];
    return { type: 'union', input: spellings.map(part => part.type === 'pattern' ? { type: 'bgp', patterns: [part] } : part) };
  }
  function walk(operation: Operation): Operation {
    switch (operation.type) {
      case 'service':
        return operation;
      case 'pattern': case 'path':
        return matchesString(operation) ? either(operation) : operation;
      case 'bgp': {
        const others = operation.patterns.filter(each => !matchesString(each));
        return build.join(...operation.patterns.filter(matchesString).map(either), { ...operation, patterns: others });
      }
      default:
        return mapExpressions(mapChildren(operation, walk), (part) => {
          const both = testBoth(part);
          hasStrings ||= both !== undefined;
          return both;
        });
    }
  }
  const rewritten = walk(query);
  return hasStrings ? rewritten : undefined;
}
