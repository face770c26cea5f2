// Shows a check's outcome in the query's editor: errors, warnings, the left variables that right sides see, and buttons for the fixes.
import { type Diagnostic, linter, lintGutter } from '@codemirror/lint';
import { type Extension, StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView } from '@codemirror/view';
import { printableLines } from '@comunica-lateral/results-lateral/lib/printable';
import { byId, element } from './dom';
import type { Analysis, Finding, Fix } from './messages';

const VISIBLE = Decoration.mark({ class: 'visible-variable', attributes: { title: 'The left row\'s value is visible here.' } });
const setVisible = StateEffect.define<DecorationSet>();
const visibleMarks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { changes, effects }) => effects.find(effect => effect.is(setVisible))?.value ?? marks.map(changes),
  provide: field => EditorView.decorations.from(field),
});

/** Applies a fix, unless the text has changed since the fix was worked out. */
function applyFix(view: EditorView, checked: Text, { changes }: Fix): void {
  if (view.state.doc.eq(checked)) {
    view.dispatch({ changes, userEvent: 'input.fix' });
    byId('fixes').replaceChildren();
    view.focus();
  }
}

function diagnosticOf({ from, to, severity, message, isHidden, fix }: Finding, checked: Text): Diagnostic {
  const actions = fix && [{ name: fix.label, apply: (view: EditorView): void => applyFix(view, checked, fix) }];
  return { from, to, severity, message: printableLines(message), markClass: isHidden ? 'hidden-variable' : undefined, actions };
}

/** Draws the legend below the editor. Its buttons offer each fix without a hover, and to the keyboard. */
function showLegend(view: EditorView, { findings, visible }: Analysis): void {
  const { doc } = view.state;
  const fixes = [...new Set(findings.flatMap(({ fix }) => fix ?? []))];
  const isAmbiguous = (fix: Fix): boolean => fixes.some(other => other !== fix && other.label === fix.label);
  byId('legend-visible').hidden = visible.length === 0;
  byId('legend-hidden').hidden = !findings.some(({ isHidden }) => isHidden);
  byId('fixes').replaceChildren(...fixes.map(fix => element('button', { onclick: () => applyFix(view, doc, fix) },
    isAmbiguous(fix) ? `${fix.label} on line ${doc.lineAt(fix.changes.at(-1)!.from).number}` : fix.label)));
}

export function marks(check: (query: string) => Promise<Analysis>): Extension {
  async function lint(view: EditorView): Promise<Diagnostic[]> {
    const { doc } = view.state;
    const analysis = await check(doc.toString());
    if (view.state.doc.eq(doc)) {
      view.dispatch({ effects: setVisible.of(Decoration.set(analysis.visible.map(({ from, to }) => VISIBLE.range(from, to)))) });
      showLegend(view, analysis);
    }
    return analysis.findings.map(finding => diagnosticOf(finding, doc));
  }
  return [visibleMarks, linter(lint, { delay: 300 }), lintGutter()];
}
