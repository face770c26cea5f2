// The strip of tabs. The arrow keys choose a tab, F2 or a double click renames it, and Delete closes it.
import { printable } from '@comunica-lateral/results-lateral/lib/printable';
import { element } from './dom';

export interface TabActions {
  select: (position: number) => void;
  rename: (position: number, name: string) => void;
  close: (position: number) => void;
}

export class TabList {
  private buttons: HTMLElement[] = [];

  public constructor(private readonly list: HTMLElement, private readonly actions: TabActions) {}

  /** The buttons are kept from one call to the next, so that the two clicks of a double click hit the same one. */
  public draw(names: string[], current: number): void {
    const hadFocus = this.list.contains(document.activeElement);
    if (names.length !== this.buttons.length) {
      this.buttons = names.map((_name, position) => this.buttonAt(position));
      this.list.replaceChildren(...this.buttons);
    }
    this.buttons.forEach((button, position) => Object.assign(button, {
      textContent: printable(names[position]), ariaSelected: String(position === current), tabIndex: position === current ? 0 : -1,
    }));
    if (hadFocus) {
      this.buttons[current].focus();
    }
  }

  private buttonAt(position: number): HTMLElement {
    const button = element('button', { role: 'tab', title: 'Double-click or press F2 to rename' });
    button.setAttribute('aria-controls', 'panes');
    button.onclick = (): void => this.actions.select(position);
    button.ondblclick = (): void => this.editName(position);
    button.onkeydown = (event): void => {
      const { length } = this.buttons;
      const target = { ArrowLeft: position + length - 1, ArrowRight: position + 1, Home: 0, End: length - 1 }[event.key];
      if (target !== undefined) {
        event.preventDefault();
        this.actions.select(target % length);
      } else if (event.key === 'F2') {
        this.editName(position);
      } else if (event.key === 'Delete') {
        this.actions.close(position);
      }
    };
    return button;
  }

  private editName(position: number): void {
    const button = this.buttons[position];
    const input = element('input', { value: button.textContent!, ariaLabel: 'The tab\'s name', maxLength: 60, size: 14 });
    const finish = (name: string): void => {
      const hasFocus = document.activeElement === input;
      input.onblur = null;
      input.replaceWith(button);
      this.actions.rename(position, name.trim() || button.textContent!);
      if (hasFocus) {
        button.focus();
      }
    };
    input.onblur = (): void => finish(input.value);
    input.onkeydown = (event): void => {
      if (event.key === 'Enter' || event.key === 'Escape') {
        event.preventDefault();
        finish(event.key === 'Enter' ? input.value : '');
      }
    };
    button.replaceWith(input);
    input.focus();
    input.select();
  }
}
