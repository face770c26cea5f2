import { byId } from './dom';
import { saveCsv, saveJson } from './download';
import { Helper, STOPPED } from './helper';
import type { Report, Task } from './messages';
import { drawPlan } from './plan';
import { ResultTable } from './table';

/** A browser cannot scroll through many more, and an endless query must not fill its memory. */
const MOST_ROWS = 500_000;

const [message, warning, scroller, plan] = ['message', 'warning', 'scroller', 'plan'].map(id => byId(id));
const [stop, csv, json, showResults, showPlan] = ['stop', 'csv', 'json', 'show-results', 'show-plan'].map(id => byId<HTMLButtonElement>(id));

export function say(textContent: string, className: 'running' | 'done' | 'failed'): void {
  Object.assign(message, { textContent, className });
}

/** Runs queries, and shows their results and plans. */
export class Output {
  private readonly helper = new Helper();
  private readonly warnings = new Set<string>();
  private table: ResultTable | undefined;
  private isAnswer = false;
  /** The query on show, and whether its plan is still to be drawn. */
  private task: Omit<Task, 'action'> | undefined;
  private needsPlan = false;
  private turn = 0;

  public constructor() {
    stop.onclick = (): void => this.helper.stop();
    csv.onclick = (): void => saveCsv(this.table!);
    json.onclick = (): void => saveJson(this.table!, this.isAnswer);
    showResults.onclick = (): void => this.show(false);
    showPlan.onclick = (): void => this.show(true);
  }

  public async run(task: Omit<Task, 'action'>): Promise<void> {
    [this.task, this.table, this.needsPlan] = [task, undefined, false];
    this.warnings.clear();
    [scroller, plan, warning].forEach(part => part.replaceChildren());
    if (await this.perform({ ...task, action: 'run' })) {
      this.needsPlan = true;
      this.show(!plan.hidden);
    }
  }

  /** The plan takes a second run, so it waits until it is looked at. */
  private show(isPlan: boolean): void {
    [scroller.hidden, plan.hidden] = [isPlan, !isPlan];
    [showResults.ariaPressed, showPlan.ariaPressed] = [String(!isPlan), String(isPlan)];
    this.table?.draw();
    if (isPlan && this.needsPlan) {
      this.needsPlan = false;
      void this.perform({ ...this.task!, action: 'plan' });
    }
  }

  private get count(): string {
    const rows = this.table?.rows.length ?? 0;
    return `${rows.toLocaleString('en')} ${rows === 1 ? 'row' : 'rows'}`;
  }

  /** Tells whether the task came to its end. */
  private async perform(task: Task): Promise<boolean> {
    const turn = ++this.turn;
    [stop.disabled, csv.disabled, json.disabled] = [false, true, true];
    say('Running…', 'running');
    const error = await this.helper.perform(task, report => this.receive(report));
    if (turn !== this.turn) {
      return false;
    }
    if (document.activeElement === stop) {
      byId('run').focus();
    }
    this.table?.finish();
    [stop.disabled, csv.disabled, json.disabled] = [true, !this.table?.rows.length, !this.table?.rows.length];
    const failed = error !== undefined && error !== STOPPED;
    say(failed ? error : error ? `Stopped after ${this.count}` : this.count, failed ? 'failed' : 'done');
    return error === undefined;
  }

  private receive(report: Report): void {
    if (report.type === 'head') {
      [this.table, this.isAnswer] = [new ResultTable(scroller, report.head, report.prefixes), report.isAnswer];
    } else if (report.type === 'rows') {
      this.table!.add(report.rows);
      say(`Running… ${this.count}`, 'running');
      if (this.table!.rows.length > MOST_ROWS) {
        this.helper.stop(`Stopped after ${this.count}, which is all that this page holds. The command line takes any number.`);
      }
    } else if (report.type === 'plan') {
      plan.replaceChildren(drawPlan(report.plan));
    } else if (report.type === 'warning') {
      warning.textContent = [...this.warnings.add(report.message)].slice(0, 5).join('\n');
    }
  }
}
