// The editor of one cell.

import { acceptCompletion, closeCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { Compartment, Prec, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, placeholder } from "@codemirror/view";
import type { Place } from "./events";
import { language, type Vocabulary } from "./language";

const setUnderline = StateEffect.define<DecorationSet>();

const underline = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, change) =>
    change.effects.find((effect) => effect.is(setUnderline))?.value ?? (change.docChanged ? Decoration.none : marks),
  provide: (field) => EditorView.decorations.from(field),
});

export interface Surroundings {
  vocabulary: Vocabulary;
  /** What was run, the latest last. */
  inputs: () => string[];
  onChange: () => void;
  onRun: () => void;
}

export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();
  /** While earlier inputs are being recalled: how far back, and what had been typed. */
  private recalled: { back: number; typed: string } | null = null;

  constructor(
    text: string,
    parent: HTMLElement,
    private readonly surroundings: Surroundings,
  ) {
    const run = (view: EditorView): boolean => {
      closeCompletion(view);
      surroundings.onRun();
      return true;
    };
    const isRecalling = (): boolean => this.recalled !== null || this.text === "";
    const keys = [
      { key: "Tab", run: acceptCompletion },
      { key: "ArrowUp", run: () => isRecalling() && this.recall(1) },
      { key: "ArrowDown", run: () => isRecalling() && this.recall(-1) },
      { key: "Alt-ArrowUp", run: () => this.recall(1) },
      { key: "Alt-ArrowDown", run: () => this.recall(-1) },
    ];
    const extensions = [
      Prec.highest(keymap.of(["Shift-Enter", "Mod-Enter"].map((key) => ({ key, run })))),
      keymap.of([...keys, ...defaultKeymap, ...historyKeymap]),
      history(),
      bracketMatching(),
      underline,
      placeholder("A statement, or ? for help. Shift-Enter runs it."),
      this.language.of(language(surroundings.vocabulary)),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Statements" }),
      EditorView.updateListener.of(({ docChanged, selectionSet }) => {
        if (docChanged || selectionSet) this.recalled = null;
        if (docChanged) surroundings.onChange();
      }),
    ];
    this.view = new EditorView({ doc: text, parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  focus(): void {
    this.view.focus();
    this.view.dispatch({ scrollIntoView: true });
  }

  destroy(): void {
    this.view.destroy();
  }

  /** Once the built-in names have come. */
  recolour(): void {
    this.view.dispatch({ effects: this.language.reconfigure(language(this.surroundings.vocabulary)) });
  }

  underline(place: Place | null): void {
    const { doc } = this.view.state;
    let marks = Decoration.none;
    if (place && place.line <= doc.lines) {
      // The engine counts characters, and the editor UTF-16 units.
      const line = doc.line(place.line);
      const characters = [...line.text];
      const offset = (count: number): number => line.from + characters.slice(0, Math.max(count, 0)).join("").length;
      const first = Math.min(place.column, characters.length) - 1;
      const [from, to] = [offset(first), offset(first + Math.max(place.length, 1))];
      if (from < to) marks = Decoration.set(Decoration.mark({ class: "mistake" }).range(from, to));
    }
    this.view.dispatch({ effects: setUnderline.of(marks) });
  }

  private recall(steps: number): boolean {
    const { back, typed } = this.recalled ?? { back: 0, typed: this.text };
    const insert = back + steps === 0 ? typed : back + steps > 0 ? this.surroundings.inputs().at(-(back + steps)) : undefined;
    if (insert === undefined) return true;
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert }, selection: { anchor: insert.length } });
    this.recalled = back + steps === 0 ? null : { back: back + steps, typed };
    return true;
  }
}
