import { build, type Expression, mapExpression, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import type { Formula, Plan, Scope } from './plan';
import { after, type Translator } from './planning';
import { hasExists, readVariables, scopeTest } from './traits';

/** An expression on rows in `scope`, after they have been through `input`, if there is one. */
export function translateFormula(expression: Expression, input: Operation | undefined, scope: Scope, { translate }: Translator): Formula {
  const exists: Formula['exists'] = [];
  if (!hasExists(expression)) {
    return { expression, exists };
  }
  const inner = input ? after(scope, input, readVariables(expression), scopeTest(input)) : { ...scope, repeated: true };
  const lifted = mapExpression(expression, (part) => {
    if (part.subType !== 'existence') {
      return undefined;
    }
    const variable = `exists ${exists.length + 1}`;
    exists.push({ variable, not: part.not, plan: translate(part.input, inner) });
    return build.term(build.DF.variable(variable));
  });
  return { expression: lifted, exists };
}

/** A step that gives back the rows for which a condition is true. */
export function translateTest(condition: Expression, input: Operation | undefined, scope: Scope, translator: Translator): Plan {
  return { type: 'filter', condition: translateFormula(condition, input, scope, translator) };
}
