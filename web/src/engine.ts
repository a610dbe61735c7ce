// The interpreter's WebAssembly module, with types.

import type { Checkpoint, Notice, Output } from "./events";

const PAGE_BYTES = 1 << 16;

interface Exports {
  memory: WebAssembly.Memory;
  state_start(): number;
  send_catalog(): void;
  send_names(): void;
  reserve(length: number): number;
  open_cell(): void;
  run_next(): number;
}

export class Engine {
  private readonly exports: Exports;

  constructor(
    module: WebAssembly.Module,
    private listener: (event: Output | Notice) => void,
  ) {
    const decoder = new TextDecoder();
    const host = {
      milliseconds: () => performance.now(),
      receive: (start: number, length: number) =>
        this.listener(JSON.parse(decoder.decode(this.bytes(start, length))) as Output | Notice),
    };
    this.exports = new WebAssembly.Instance(module, { host }).exports as unknown as Exports;
  }

  private bytes(start: number, length?: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.exports.memory.buffer, start >>> 0, length);
  }

  /** Only between two statements does this hold the whole state. */
  state(): Uint8Array<ArrayBuffer> {
    return this.bytes(this.exports.state_start());
  }

  restore({ memory, journal }: Checkpoint): void {
    if (memory) {
      this.exports.memory.grow((memory.byteLength - this.state().length) / PAGE_BYTES);
      this.state().set(new Uint8Array(memory));
    }
    const listener = this.listener;
    this.listener = () => {};
    for (const { text, statements } of journal) {
      if (text !== null) this.open(text);
      for (let done = 0; done < statements; done++) this.runNext();
    }
    this.listener = listener;
  }

  open(text: string): void {
    const encoded = new TextEncoder().encode(text);
    this.bytes(this.exports.reserve(encoded.length), encoded.length).set(encoded);
    this.exports.open_cell();
  }

  /** Says whether to go on. */
  runNext(): boolean {
    return this.exports.run_next() !== 0;
  }

  sendCatalog(): void {
    this.exports.send_catalog();
  }

  sendNames(): void {
    this.exports.send_names();
  }
}
