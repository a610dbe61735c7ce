// The worksheet that is open, among those that are stored.

import { button, byId, dismiss, element, notify } from "./dom";
import * as storage from "./storage";
import type { Worksheet } from "./worksheet";

const SAVE_DELAY_MS = 300;

export class Library {
  private open = storage.newSheet("", []);
  private timer: number | null = null;
  private isUnsaved = false;
  private readonly title = byId<HTMLInputElement>("title");
  private readonly chooser = byId<HTMLSelectElement>("worksheets");

  constructor(private readonly worksheet: Worksheet) {
    worksheet.onChange = () => this.saveSoon();
    this.title.addEventListener("input", () => this.saveSoon());
    this.chooser.addEventListener("change", () => {
      const chosen = storage.read(this.chooser.value);
      if (chosen) this.show(chosen);
    });
    addEventListener("pagehide", () => this.flush());
    addEventListener("visibilitychange", () => this.flush());
    addEventListener("storage", () => this.listSheets());
    const { unreadable } = storage.list();
    if (unreadable > 0) notify("unreadable", `Stored worksheets that are damaged, or of a later version, are left as they are: ${unreadable}.`);
  }

  /** As it is on the screen. */
  get sheet(): storage.Sheet {
    return Object.assign(this.open, { title: this.title.value, cells: this.worksheet.stored() });
  }

  /** One that is not stored yet stays so until it is changed or run. */
  show(sheet: storage.Sheet): void {
    if (!this.flush() && !confirm("This worksheet could not be saved. Leave it anyway?")) return this.listSheets();
    this.cancelSave();
    dismiss("link");
    this.open = sheet;
    this.title.value = sheet.title;
    this.worksheet.load(sheet.cells);
    if (sheet.revision !== null) this.settle();
    this.listSheets();
  }

  /** Shows it, as the stored one with the same title and texts if there is one. */
  add(sheet: storage.Sheet): boolean {
    this.flush();
    const content = ({ title, cells }: storage.Sheet): string => JSON.stringify([title, cells.map(({ text }) => text)]);
    const chosen = storage.list().sheets.find((other) => content(other) === content(sheet)) ?? sheet;
    this.show(chosen);
    this.saveSoon();
    return this.open === chosen;
  }

  removeOpen(): void {
    const removed = this.sheet;
    this.cancelSave();
    dismiss("storage");
    storage.remove(removed);
    this.show(storage.current() ?? storage.newSheet("Untitled", []));
    const undo = (): void => {
      dismiss("removed");
      this.add(removed);
    };
    notify("removed", `"${removed.title}" is deleted. `, button("Undo", undo));
  }

  /** A reload should show the stored worksheet, and not the link that it came from. */
  private settle(): void {
    storage.makeCurrent(this.open);
    dismiss("link");
    history.replaceState(null, "", location.pathname + location.search);
  }

  private saveSoon(): void {
    this.timer ??= setTimeout(() => this.flush(), SAVE_DELAY_MS);
  }

  private cancelSave(): void {
    clearTimeout(this.timer ?? undefined);
    this.timer = null;
    this.isUnsaved = false;
  }

  /** Says whether nothing is left unsaved. */
  private flush(): boolean {
    if (this.timer === null && !this.isUnsaved) return true;
    this.cancelSave();
    const outcome = storage.save(this.sheet);
    this.title.value = this.open.title;
    this.isUnsaved = outcome === "failed";
    if (this.isUnsaved) {
      notify("storage", "This browser's storage is full or off, so the worksheet is not saved. Download it to keep it.");
      return false;
    }
    if (outcome === "copied") notify("copy", "Another tab has changed this worksheet, so this tab goes on with a copy.");
    dismiss("storage");
    this.settle();
    this.listSheets();
    return true;
  }

  private listSheets(): void {
    const others = storage.list().sheets.filter(({ id }) => id !== this.open.id);
    const option = ({ id, title }: storage.Sheet): HTMLElement => element("option", { value: id }, title || "Untitled");
    this.chooser.replaceChildren(element("option", { value: "" }, "Your worksheets"), ...others.map(option));
  }
}
