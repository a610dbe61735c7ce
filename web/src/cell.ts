// One cell: its editor, its buttons and its results.

import { announce, button, element } from "./dom";
import { Editor, type Surroundings } from "./editor";
import type { Output } from "./events";
import { append } from "./results";
import type { StoredCell } from "./storage";

export interface Actions extends Surroundings {
  onInsert: () => void;
  onRemove: () => void;
}

export class Cell {
  readonly root = element("section", { class: "cell" });
  readonly editor: Editor;
  /** Whether its results are of this interpreter, with no cell above run or removed since. */
  isFresh = false;
  private ranText: string | null = null;
  private outputs: Output[] = [];
  private readonly label = element("span", { class: "label" });
  private readonly state = element("p", { class: "state" });
  private readonly results = element("div", { class: "results" });

  constructor({ text, outputs }: StoredCell, actions: Actions) {
    const field = element("div", { class: "field" });
    const buttons = element(
      "div",
      { class: "buttons" },
      button("Run", actions.onRun, "Run this cell"),
      button("+", actions.onInsert, "Insert a cell above"),
      button("×", actions.onRemove, "Remove this cell"),
    );
    this.root.append(element("div", { class: "input" }, this.label, field, buttons), this.state, this.results);
    this.editor = new Editor(text, field, actions);
    try {
      outputs?.forEach((output) => this.show(output));
    } catch {
      // Damaged results can be made again.
      this.clear();
    }
  }

  /** Whether it has been changed since it ran. */
  get isEdited(): boolean {
    return this.ranText !== null && this.ranText !== this.editor.text;
  }

  stored(): StoredCell {
    return { text: this.editor.text, outputs: this.outputs };
  }

  showState(state: "current" | "stale" | "waiting" | "running"): void {
    const shown = state === "stale" && this.outputs.length === 0 ? "current" : state;
    if (this.root.dataset.state === shown) return;
    this.root.dataset.state = shown;
    this.state.textContent = { current: "", stale: "Out of date", waiting: "Waiting", running: "Running" }[shown];
  }

  /** Gives the text to run. */
  begin(): string {
    this.clear();
    this.isFresh = true;
    return (this.ranText = this.editor.text);
  }

  report(output: Output): void {
    this.show(output);
    if (output.kind === "done" && output.shown) announce(`${output.label}: ${output.shown.text.slice(0, 300)}`);
    if (output.kind !== "failed") return;
    announce(`error: ${output.error}`);
    if (output.place?.is_here && !this.isEdited) this.editor.underline(output.place);
  }

  private show(output: Output): void {
    if (output.kind === "began" && this.outputs.length === 0) this.label.textContent = `(${output.label})`;
    else if (output.kind === "began") this.results.classList.add("several");
    this.outputs.push(output);
    append(this.results, output);
  }

  private clear(): void {
    this.outputs = [];
    this.label.textContent = "";
    this.results.replaceChildren();
    this.results.classList.remove("several");
    this.editor.underline(null);
  }
}
