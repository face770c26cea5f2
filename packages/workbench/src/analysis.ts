// Checks a parsed query for the editor: its likely mistakes, and which left variables each right side sees.
import { parse } from '@comunica-lateral/actor-query-parse-lateral';
import { offsetOf } from '@comunica-lateral/actor-query-parse-lateral/lib/translation';
import { findMistakes, hasLateral, type Operation } from '@comunica-lateral/algebra-lateral/internal';
import { codeOf } from '@comunica-lateral/query-sparql-lateral/lib/diagnosis';
import { leftVariableUses, projectionFix, type Use } from './left-variables';
import type { Analysis, Finding, Fix, Range } from './messages';

/** Each fix is tried out, which takes a parse. So a query with more hidden variables gets fixes for the first ones only. */
const MAX_FIXES = 10;

export function applied(text: string, { changes }: Fix): string {
  return changes.reduceRight((changed, { from, to, insert }) => changed.slice(0, from) + insert + changed.slice(to), text);
}

function hiddenUses(text: string, operation: Operation): Use[] {
  return leftVariableUses(operation, codeOf(text)).filter(({ hiders }) => hiders.length > 0);
}

/** Whether a fix leaves a legal query with fewer hidden uses. It does not if the sub-select assigns the variable, for example. */
function helps(fix: Fix, text: string, baseIRI: string, hiddenCount: number): boolean {
  try {
    const fixed = applied(text, fix);
    return hiddenUses(fixed, parse(fixed, { baseIRI })).length < hiddenCount;
  } catch {
    return false;
  }
}

function hiddenVariableFindings(text: string, operation: Operation, baseIRI: string): Finding[] {
  const [code, uses] = [codeOf(text), hiddenUses(text, operation)];
  const fixes: { use: Use; fix: Fix | undefined }[] = [];
  return uses.map((use) => {
    const { name, from, to, hiders } = use;
    let known = fixes.find(other => other.use.name === name && other.use.hiders[0] === hiders[0]);
    if (!known && fixes.length < MAX_FIXES) {
      const fix = projectionFix(code, use);
      fixes.push(known = { use, fix: helps(fix, text, baseIRI, uses.length) ? fix : undefined });
    }
    const message = `A sub-select uses ?${name} without projecting it, so it does not see the left row's value. ` +
      `Project ?${name}, or use another name if that is intended.`;
    return { from, to, severity: 'warning', message, isHidden: true, fix: known?.fix };
  });
}

/** The engine's other warnings, each at its place. */
function otherFindings(text: string, operation: Operation): Finding[] {
  return findMistakes([operation]).flatMap(({ kind, message, variables = [] }) => {
    const ranges: Range[] = kind === 'LATERAL in OPTIONAL' ?
      [...codeOf(text).matchAll(/\bOPTIONAL[\s{]+LATERAL\b/giu)].map(({ index, 0: words }) => ({ from: index, to: index + words.length })) :
      variables.map(variable => ({ from: offsetOf(variable) ?? 0, to: (offsetOf(variable) ?? 0) + variable.value.length + 1 }));
    return ranges.map(range => ({ ...range, severity: 'warning', message }));
  });
}

/** @param operation The parsed text. */
export function analyse(text: string, operation: Operation, baseIRI: string): Analysis {
  if (!hasLateral(operation)) {
    return { findings: otherFindings(text, operation), visible: [] };
  }
  return {
    findings: [...hiddenVariableFindings(text, operation, baseIRI), ...otherFindings(text, operation)],
    visible: leftVariableUses(operation, codeOf(text)).flatMap(({ from, to, hiders }) => hiders.length === 0 ? { from, to } : []),
  };
}
