// Worksheets in the browser's storage, each under a key of its own. docs/browser.md gives the format.

import type { Output } from "./events";

const FORMAT = 1;
const PREFIX = "hensel.worksheet.";
/** In the tab's own storage: the worksheet that it shows. */
const CURRENT = "hensel.current";
/** Results that are longer than this are not stored, so that texts always have room. */
const MOST_RESULTS = 300_000;

export interface StoredCell {
  text: string;
  outputs?: Output[];
}

export interface Sheet {
  id: string;
  title: string;
  /** Changes with each save, so that a tab can tell that another has saved. */
  revision: string | null;
  changed: number;
  cells: StoredCell[];
}

function randomName(): string {
  return [...crypto.getRandomValues(new Uint32Array(2))].map((part) => part.toString(36)).join("");
}

export function newSheet(title: string, texts: string[]): Sheet {
  return { id: randomName(), title, revision: null, changed: Date.now(), cells: texts.map((text) => ({ text })) };
}

/** Nothing if it is missing, damaged or of a later format. */
export function read(id: string): Sheet | null {
  try {
    const { format, title, revision, changed, cells } = JSON.parse(localStorage.getItem(PREFIX + id) ?? "") as Sheet & { format: unknown };
    const isWhole = typeof title === "string" && cells.every((cell) => typeof cell.text === "string");
    return format === FORMAT && isWhole ? { id, title, revision, changed, cells } : null;
  } catch {
    return null;
  }
}

/** The latest first, and how many cannot be read. Those are left as they are. */
export function list(): { sheets: Sheet[]; unreadable: number } {
  try {
    const all = Object.keys(localStorage)
      .filter((key) => key.startsWith(PREFIX))
      .map((key) => read(key.slice(PREFIX.length)));
    const sheets = all.filter((sheet) => sheet !== null).sort((a, b) => b.changed - a.changed);
    return { sheets, unreadable: all.length - sheets.length };
  } catch {
    return { sheets: [], unreadable: 0 };
  }
}

export function current(): Sheet | null {
  try {
    return read(sessionStorage.getItem(CURRENT) ?? "") ?? list().sheets[0] ?? null;
  } catch {
    return list().sheets[0] ?? null;
  }
}

export function makeCurrent({ id }: Sheet): void {
  try {
    sessionStorage.setItem(CURRENT, id);
  } catch {
    // Then a reload shows the latest worksheet.
  }
}

export function remove({ id }: Sheet): void {
  try {
    localStorage.removeItem(PREFIX + id);
  } catch {
    // Without storage there is nothing to remove.
  }
}

function write(sheet: Sheet, cells: StoredCell[]): boolean {
  const stamp = { revision: randomName(), changed: Date.now() };
  try {
    localStorage.setItem(PREFIX + sheet.id, JSON.stringify({ format: FORMAT, title: sheet.title, ...stamp, cells }));
    Object.assign(sheet, stamp);
    return true;
  } catch {
    return false;
  }
}

function isTaken({ id, revision }: Sheet): boolean {
  try {
    return localStorage.getItem(PREFIX + id) !== null && read(id)?.revision !== revision;
  } catch {
    return false;
  }
}

/** If another tab has saved it meanwhile, this one becomes a copy, and neither is lost. */
export function save(sheet: Sheet): "saved" | "copied" | "failed" {
  const isCopy = isTaken(sheet);
  if (isCopy) Object.assign(sheet, { id: randomName(), title: `${sheet.title} (copy)` });
  const texts = sheet.cells.map(({ text }) => ({ text }));
  const hasRoom = JSON.stringify(sheet.cells).length <= MOST_RESULTS;
  if (!(hasRoom && write(sheet, sheet.cells)) && !write(sheet, texts)) return "failed";
  makeCurrent(sheet);
  return isCopy ? "copied" : "saved";
}
