// Makes an element a handle that resizes a pane or a column, by dragging or by the arrow keys.

const KEY_STEP = 20;

export interface Resizable {
  label: string;
  /** The direction in which the handle moves. */
  axis: 'x' | 'y';
  /** The size in pixels. */
  size: () => number;
  resize: (size: number) => void;
  min: number;
  max: () => number;
}

export function makeResizer(handle: HTMLElement, { label, axis, size, resize, min, max }: Resizable): HTMLElement {
  function describe(): void {
    Object.assign(handle, { ariaValueMin: min, ariaValueMax: Math.round(max()), ariaValueNow: Math.round(size()) });
  }
  function resizeTo(wanted: number): void {
    resize(Math.max(min, Math.min(max(), wanted)));
    describe();
  }
  const [less, more] = axis === 'x' ? ['ArrowLeft', 'ArrowRight'] : ['ArrowUp', 'ArrowDown'];
  Object.assign(handle, { role: 'separator', tabIndex: 0, ariaLabel: label, ariaOrientation: axis === 'x' ? 'vertical' : 'horizontal' });
  handle.classList.add('resizer', `along-${axis}`);
  handle.onfocus = describe;
  handle.onkeydown = (event): void => {
    if (event.key === less || event.key === more) {
      event.preventDefault();
      resizeTo(size() + (event.key === less ? -KEY_STEP : KEY_STEP));
    }
  };
  handle.onpointerdown = (start): void => {
    const startSize = size();
    start.preventDefault();
    handle.setPointerCapture(start.pointerId);
    handle.onpointermove = (event): void => resizeTo(startSize + (axis === 'x' ? event.clientX - start.clientX : event.pageY - start.pageY));
  };
  handle.onlostpointercapture = (): void => void (handle.onpointermove = null);
  return handle;
}
