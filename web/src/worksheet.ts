// The cells in order, and which of them runs next.

import { Cell } from "./cell";
import { button, dismiss, notify } from "./dom";
import type { Session } from "./session";
import type { StoredCell } from "./storage";

export class Worksheet {
  onChange = (): void => {};
  onBusy: (isBusy: boolean) => void = () => {};
  private cells: Cell[] = [];
  private queue: Cell[] = [];
  private running: Cell | null = null;
  private inputs: string[] = [];

  constructor(
    private readonly root: HTMLElement,
    private readonly session: Session,
  ) {
    session.onCatalog = () => this.cells.forEach((cell) => cell.editor.recolour());
  }

  /** With a new interpreter, and nothing run. */
  load(stored: StoredCell[]): void {
    this.reset();
    dismiss("cell");
    this.cells.forEach((cell) => cell.editor.destroy());
    this.cells = [];
    this.root.replaceChildren();
    this.inputs = stored.map(({ text }) => text);
    stored.forEach((cell) => this.insert(cell, this.cells.length));
    this.refresh();
  }

  stored(): StoredCell[] {
    return this.cells.map((cell) => cell.stored()).filter((cell) => cell.text.trim() !== "");
  }

  focusEnd(): void {
    this.cells.at(-1)?.editor.focus();
  }

  /** From a new interpreter, so that the results are those of the script. */
  runAll(): void {
    this.reset();
    this.enqueue(this.cells);
  }

  stop(): void {
    this.queue = [];
    this.session.stop();
  }

  private reset(): void {
    this.queue = [];
    this.session.reset();
    this.running = null;
    this.outdateFrom(0);
  }

  private outdateFrom(place: number): void {
    this.cells.slice(place).forEach((cell) => (cell.isFresh = false));
  }

  private insert(stored: StoredCell, place: number): Cell {
    const cell: Cell = new Cell(stored, {
      vocabulary: this.session,
      inputs: () => this.inputs,
      onChange: () => this.changed(),
      onRun: () => this.run(cell),
      onInsert: () => {
        this.insert({ text: "" }, this.cells.indexOf(cell)).editor.focus();
        this.refresh();
      },
      onRemove: () => this.remove(cell),
    });
    this.root.insertBefore(cell.root, this.cells[place]?.root ?? null);
    this.cells.splice(place, 0, cell);
    return cell;
  }

  private remove(cell: Cell): void {
    const [place, stored] = [this.cells.indexOf(cell), cell.stored()];
    if (cell === this.running) this.stop();
    this.queue = this.queue.filter((other) => other !== cell);
    this.cells.splice(place, 1);
    cell.editor.destroy();
    cell.root.remove();
    if (stored.outputs?.length) this.outdateFrom(place);
    this.changed();
    this.cells[Math.min(place, this.cells.length - 1)]?.editor.focus();
    const undo = (): void => {
      dismiss("cell");
      this.insert(stored, Math.min(place, this.cells.length - 1)).editor.focus();
      this.changed();
    };
    if (stored.text !== "") notify("cell", "A cell is removed. ", button("Undo", undo));
  }

  private run(cell: Cell): void {
    if (cell.editor.text.trim() !== "") this.inputs.push(cell.editor.text);
    this.enqueue([cell]);
    this.cells[this.cells.indexOf(cell) + 1]?.editor.focus();
  }

  private enqueue(cells: Cell[]): void {
    this.queue.push(...cells.filter((cell) => cell.editor.text.trim() !== "" && !this.queue.includes(cell)));
    this.runNext();
  }

  private runNext(): void {
    const cell = this.running ? undefined : this.queue.shift();
    if (cell) {
      this.outdateFrom(this.cells.indexOf(cell));
      this.running = cell;
      const text = cell.begin();
      void this.session.run(text, (output) => cell.report(output)).then((hasSucceeded) => this.finish(cell, hasSucceeded));
    }
    this.changed();
  }

  private finish(cell: Cell, hasSucceeded: boolean): void {
    // A reset ends a run, and may have begun another.
    if (this.running !== cell || this.session.isBusy) return;
    this.running = null;
    if (!hasSucceeded) this.queue = [];
    this.runNext();
  }

  private changed(): void {
    this.refresh();
    this.onChange();
  }

  private refresh(): void {
    if (this.cells.at(-1)?.editor.text !== "") this.insert({ text: "" }, this.cells.length);
    let isBelowEdit = false;
    for (const [place, cell] of this.cells.entries()) {
      isBelowEdit ||= cell.isEdited;
      const isCurrent = cell.isFresh && !isBelowEdit;
      cell.root.setAttribute("aria-label", `Cell ${place + 1}`);
      cell.showState(cell === this.running ? "running" : this.queue.includes(cell) ? "waiting" : isCurrent ? "current" : "stale");
    }
    this.onBusy(this.running !== null);
  }
}
