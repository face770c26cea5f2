import { element } from './dom';
import type { Step } from './messages';

function childrenOf({ children = [], childrenCompact = [] }: Step): Step[] {
  return [...children, ...childrenCompact.map(({ firstOccurrence }) => firstOccurrence)];
}

function timeOf(step: Step): number {
  return step.milliseconds ?? step.timeSelf ?? Math.max(0, ...childrenOf(step).map(timeOf));
}

function draw(step: Step, total: number): HTMLElement {
  const rows = step.rows ?? step.cardinalityReal;
  const time = step.milliseconds ?? step.timeSelf;
  const figures = [rows !== undefined && `${rows.toLocaleString('en')} ${rows === 1 ? 'row' : 'rows'}`, time !== undefined && `${time.toFixed(1)} ms`];
  const line = element('div', { className: 'step' },
    element('strong', {}, step.logical),
    element('span', { className: 'how' }, (step.physical ?? '').replace(/, \d+ rows?, [\d.]+ ms$/u, '')),
    element('span', { className: 'figures' }, figures.filter(Boolean).join(', ')));
  line.style.setProperty('--share', `${100 * (time ?? 0) / total}%`);
  const children = childrenOf(step);
  return element('li', {}, line, ...children.length > 0 ? [element('ul', {}, ...children.map(child => draw(child, total)))] : []);
}

/** A plan as a tree. The bar behind a step's figures is its part of the time, with the steps below it. */
export function drawPlan(plan: Step): HTMLElement {
  return element('ul', {}, draw(plan, timeOf(plan) || 1));
}
