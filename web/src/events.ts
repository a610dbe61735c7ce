// What the engine reports. The Rust side is in src/notebook/ and web/engine/.

export interface Step {
  stage: string;
  depth: number;
  parts: { text: string; tex?: string }[];
}

export interface Shown {
  text: string;
  tex: string;
  is_abridged: boolean;
}

/** Counted in characters from 1. */
export interface Place {
  is_here: boolean;
  line: number;
  column: number;
  text: string;
  length: number;
}

export type Output =
  | { kind: "began"; label: string; text: string }
  | { kind: "printed"; text: string }
  | { kind: "table"; header: string[]; rows: string[][] }
  | { kind: "steps"; steps: Step[] }
  | { kind: "picture"; svg: string }
  | { kind: "done"; label: string; shown: Shown | null; time_ms: number; notes: string[] }
  | { kind: "failed"; error: string; place: Place | null; calls: string[]; notes: string[] }
  | { kind: "remark"; text: string };

export interface Entry {
  name: string;
  kind: "function" | "option" | "keyword";
  usage: string;
  help: string;
  choices: string[];
}

export type Notice =
  | { kind: "catalog"; entries: Entry[] }
  | { kind: "names"; names: string[] }
  | { kind: "panic"; message: string };

/** An interpreter's state: a copy of its memory, and what it has done since. */
export interface Checkpoint {
  memory: ArrayBuffer | null;
  /** Each cell that was opened, or null for the one that the memory holds, with the number of statements run. */
  journal: { text: string | null; statements: number }[];
}

export type ToWorker = { kind: "start"; module: WebAssembly.Module; checkpoint: Checkpoint } | { kind: "run"; text: string };

export type FromWorker =
  | Output
  | Exclude<Notice, { kind: "panic" }>
  | { kind: "memory"; memory: ArrayBuffer }
  | { kind: "ended" }
  | { kind: "trapped"; reason: string; isRestoring: boolean };
