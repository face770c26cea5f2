// Draws a physical plan as a tree of nested lists.
import { printable } from '@comunica-lateral/results-lateral/lib/printable';
import { counted, element } from './dom';
import type { PlanNode } from './messages';

function childrenOf({ children = [], childrenCompact = [] }: PlanNode): PlanNode[] {
  return [...children, ...childrenCompact.map(({ firstOccurrence }) => firstOccurrence)];
}

function timeOf(node: PlanNode): number {
  return node.milliseconds ?? node.timeSelf ?? Math.max(0, ...childrenOf(node).map(timeOf));
}

function draw(node: PlanNode, total: number): HTMLElement {
  const rows = node.rows ?? node.cardinalityReal;
  const time = node.milliseconds ?? node.timeSelf;
  const figures = [
    rows !== undefined && counted(rows, 'row'),
    time !== undefined && `${time.toFixed(1)} ms`,
  ];
  const line = element('div', { className: 'step' },
    element('strong', {}, node.logical),
    element('span', { className: 'how' }, printable(node.physical ?? '').replace(/, \d+ rows?, [\d.]+ ms$/u, '')),
    element('span', { className: 'figures' }, figures.filter(Boolean).join(', ')));
  line.style.setProperty('--share', `${100 * (time ?? 0) / total}%`);
  const children = childrenOf(node);
  return element('li', {}, line, ...children.length > 0 ? [element('ul', {}, ...children.map(child => draw(child, total)))] : []);
}

/** A plan as a tree. The bar behind a node's figures shows its share of the total time, including the time of the nodes below it. */
export function drawPlan(plan: PlanNode): HTMLElement {
  return element('ul', {}, draw(plan, timeOf(plan) || 1));
}
