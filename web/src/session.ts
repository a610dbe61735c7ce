// The page's side of the Worker. It knows enough to replace one at any moment.

import type { Checkpoint, Entry, FromWorker, Output, ToWorker } from "./events";

interface Job {
  report: (output: Output) => void;
  finish: (hasSucceeded: boolean) => void;
  hasFailed: boolean;
  isInStatement: boolean;
}

export class Session {
  catalog = new Map<string, Entry>();
  names: string[] = [];
  onCatalog = (): void => {};
  private checkpoint: Checkpoint = { memory: null, journal: [] };
  private worker: Worker | null = null;
  private job: Job | null = null;

  constructor(private readonly module: WebAssembly.Module) {
    this.start();
  }

  get isBusy(): boolean {
    return this.job !== null;
  }

  /** Runs a cell up to its first failure. Only one may run at a time. */
  run(text: string, report: Job["report"]): Promise<boolean> {
    return new Promise((finish) => {
      this.job = { report, finish, hasFailed: false, isInStatement: false };
      if (!this.worker) this.start();
      this.checkpoint.journal.push({ text, statements: 0 });
      this.send({ kind: "run", text });
    });
  }

  stop(): void {
    if (this.job) this.abandon("stopped; the values from before this statement stay");
  }

  /** Forgets all values. */
  reset(): void {
    if (this.checkpoint.journal.length === 0) return;
    this.checkpoint = { memory: null, journal: [] };
    this.names = [];
    this.abandon("stopped");
  }

  private send(message: ToWorker): void {
    this.worker?.postMessage(message);
  }

  private start(): void {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => worker === this.worker && this.receive(data);
    worker.onerror = () => worker === this.worker && this.abandon("the page could not start its Worker; try again");
    this.worker = worker;
    this.send({ kind: "start", module: this.module, checkpoint: this.checkpoint });
  }

  /** The next run starts another Worker. */
  private abandon(error: string): void {
    this.worker?.terminate();
    this.worker = null;
    this.job?.report({ kind: "failed", error, place: null, calls: [], notes: [] });
    this.end(false);
  }

  private end(hasSucceeded: boolean): void {
    this.job?.finish(hasSucceeded);
    this.job = null;
  }

  private countStatement(): void {
    const last = this.checkpoint.journal.at(-1);
    if (last && this.job?.isInStatement) {
      last.statements++;
      this.job.isInStatement = false;
    }
  }

  private receive(message: FromWorker): void {
    switch (message.kind) {
      case "catalog":
        if (this.catalog.size > 0) return;
        // Of a function and an option with one name, the function comes first, and wins.
        this.catalog = new Map(message.entries.toReversed().map((entry) => [entry.name, entry]));
        return this.onCatalog();
      case "names":
        this.names = message.names;
        return;
      case "memory":
        // `quit()` reports no end.
        this.countStatement();
        this.checkpoint = { memory: message.memory, journal: [{ text: null, statements: 0 }] };
        return;
      case "ended":
        this.countStatement();
        return this.end(!this.job?.hasFailed);
      case "trapped":
        if (message.isRestoring) this.checkpoint = { memory: null, journal: [] };
        return this.abandon(
          `${message.reason}; ${message.isRestoring ? "the values are lost, and Run all makes them again" : "the values from before this statement stay"}`,
        );
    }
    if (!this.job) return;
    if (message.kind === "began") this.job.isInStatement = true;
    if (message.kind === "done" || message.kind === "failed") this.countStatement();
    this.job.hasFailed ||= message.kind === "failed";
    this.job.report(message);
  }
}
