// Finds each use of a left variable in a right side, and the sub-selects that hide it. It also writes the fix that lets the variable in.
import { offsetOf } from '@comunica-lateral/actor-query-parse-lateral/lib/translation';
import {
  childrenOf, flatten, injectableVariables, inScope, isAnonymous, type Operation, type Project, renameVariables,
} from '@comunica-lateral/algebra-lateral/internal';
import type { Fix, Range } from './messages';

export interface Use extends Range {
  name: string;
  /** The SELECTs around the use, from the innermost outwards. */
  selects: Project[];
  /** Those of them that hide the variable. If there is none, the use sees the left row's value. */
  hiders: Project[];
}

/** The places in a sub-select's text at which a variable can be added. */
interface SelectText {
  /** Just after `SELECT` and any `DISTINCT`. */
  variablesAt: number;
  /** Just after its own `GROUP BY`, if it has one. */
  keysAt?: number;
}

/** The sub-selects around an offset, from the innermost outwards. `code` is the query without its strings, IRIs and comments. */
function selectsAround(code: string, offset: number): SelectText[] {
  const open: { from: number; select?: SelectText }[] = [];
  const around: SelectText[] = [];
  for (const { 0: token, index } of code.matchAll(/\{(?:\s*SELECT(?:\s*(?:DISTINCT|REDUCED))?(?![\w:]))?|\}|(?<![\w?$:])GROUP\s+BY/giu)) {
    const end = index + token.length;
    if (token.startsWith('{')) {
      open.push({ from: index, select: token === '{' ? undefined : { variablesAt: end } });
    } else if (token === '}') {
      const group = open.pop();
      if (group?.select && group.from < offset && offset < index) {
        around.push(group.select);
      }
    } else {
      Object.assign(open.at(-1)?.select ?? {}, { keysAt: end });
    }
  }
  return around;
}

/** What holds at one place in a query. */
interface Scope {
  /** For each variable of an enclosing left side, the sub-selects that hide it here. */
  left: Map<string, Project[]>;
  selects: Project[];
}

function scopeInside(select: Project, { left, selects }: Scope): Scope {
  const projected = injectableVariables(select);
  return {
    left: new Map([...left].map(([name, hiders]) => [name, projected.includes(name) ? hiders : [select, ...hiders]])),
    selects: [select, ...selects],
  };
}

/** The uses of left variables in a parsed query, in the order of its text. */
export function leftVariableUses(query: Operation, code: string): Use[] {
  const byOffset = new Map<number, Scope>();
  // The parser keeps no offsets inside an aggregate. A variable there has the scope of its SELECT, which is known by its place.
  const bySelect = new Map<number | undefined, Scope>();
  const selectAt = (offset: number): number | undefined => selectsAround(code, offset)[0]?.variablesAt;
  function walk(operation: Operation, outer: Scope): void {
    const scope = operation.type === 'project' ? scopeInside(operation, outer) : outer;
    renameVariables(operation, (variable) => {
      byOffset.set(offsetOf(variable) ?? -1, scope);
      return variable;
    });
    const anchor = operation.type === 'group' && scope.left.size > 0 ? scope.selects[0]?.variables.map(offsetOf)[0] : undefined;
    if (anchor !== undefined) {
      bySelect.set(selectAt(anchor), scope);
    }
    childrenOf(operation).forEach((child, position) => {
      const added = operation.type === 'lateral' && position === 1 ? [...inScope(operation.input[0])] : [];
      const left = added.length > 0 ? new Map([...scope.left, ...added.map((name): [string, Project[]] => [name, []])]) : scope.left;
      walk(child, { ...scope, left });
    });
  }
  walk(query, { left: new Map(), selects: [] });
  return [...code.matchAll(/[?$]([\p{L}\p{M}\p{N}_\u00B7]+)/gu)].flatMap(({ 0: token, 1: name, index: from }) => {
    const scope = byOffset.get(from) ?? bySelect.get(selectAt(from));
    const hiders = scope?.left.get(name);
    return hiders ? { name, from, to: from + token.length, selects: scope!.selects, hiders } : [];
  });
}

function isKeyOf(select: Project, name: string): boolean {
  const group = flatten(select.input, ({ type }) => type !== 'group' && type !== 'project').find(({ type }) => type === 'group');
  return group?.type === 'group' && group.variables.some(({ value }) => value === name);
}

/** The fix that adds a hidden variable to each SELECT that hides it, and to that SELECT's GROUP BY. */
export function projectionFix(code: string, { name, from, selects, hiders }: Use): Fix {
  const texts = selectsAround(code, from);
  const changes = hiders.flatMap((select) => {
    const { variablesAt, keysAt } = texts[selects.indexOf(select)] ?? {};
    if (variablesAt === undefined) {
      return [];
    }
    // A star cannot stand beside a variable, so it is spelled out.
    const star = /^\s*\*/u.exec(code.slice(variablesAt))?.[0];
    const names = [name, ...star ? select.variables.map(({ value }) => value).filter(each => !isAnonymous(each)) : []];
    const [start, end] = star ? [variablesAt + star.length - 1, variablesAt + star.length] : [variablesAt, variablesAt];
    const list = names.map(each => `?${each}`).join(' ');
    const key = keysAt === undefined || isKeyOf(select, name) ? [] : [{ from: keysAt, to: keysAt, insert: ` ?${name}` }];
    return [{ from: start, to: end, insert: star && star !== '*' ? list : ` ${list}` }, ...key];
  });
  return { label: `Project ?${name}`, changes: changes.sort((a, b) => a.from - b.from) };
}
