// Runs cells, and now and then sends the page a copy of the state, from which another Worker can go on.

import { Engine } from "./engine";
import type { FromWorker, Notice, Output, ToWorker } from "./events";

/** A state is copied once repeating the work since the last copy would take this long, in milliseconds a megabyte. */
const WORK_PER_MEGABYTE = 4;
/** Up to this size, it is copied after each cell too. */
const SMALL_BYTES = 16 << 20;
/** A cell that prints more than this would flood the page. */
const MOST_OUTPUTS = 3000;
const MOST_CHARACTERS = 2_000_000;

let engine: Engine | null = null;
let panic: string | null = null;
let uncopiedWork = 0;
let room = { outputs: 0, characters: 0 };

function send(message: FromWorker, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

function passOn(event: Output | Notice): void {
  if (event.kind === "panic") {
    panic = event.message;
  } else if (!["printed", "table", "steps", "picture"].includes(event.kind)) {
    send(event);
  } else if (room.outputs > 0) {
    room.characters -= JSON.stringify(event).length;
    room.outputs = room.characters < 0 ? 0 : room.outputs - 1;
    if (room.characters >= 0) send(event);
    if (room.outputs === 0) send({ kind: "remark", text: "The rest of what this cell prints is left out." });
  }
}

function copyState(engine: Engine, isAtEnd: boolean): void {
  const state = engine.state();
  if (uncopiedWork < (WORK_PER_MEGABYTE * state.length) / 2 ** 20 && !(isAtEnd && state.length <= SMALL_BYTES)) return;
  uncopiedWork = 0;
  try {
    const memory = state.slice().buffer;
    send({ kind: "memory", memory }, [memory]);
  } catch {
    // Without room for a copy, the journal still leads here.
  }
}

function run(engine: Engine, text: string): void {
  room = { outputs: MOST_OUTPUTS, characters: MOST_CHARACTERS };
  engine.open(text);
  for (let goesOn = true; goesOn; ) {
    const start = performance.now();
    goesOn = engine.runNext();
    uncopiedWork += performance.now() - start;
    copyState(engine, !goesOn);
  }
  engine.sendNames();
  send({ kind: "ended" });
}

/** A failed allocation aborts without a panic, and the engine's own stack ends where its memory begins. */
function reasonFor(trap: unknown): string {
  if (panic !== null && !panic.includes("capacity overflow")) return `this is a bug in hensel, please report it: ${panic}`;
  const isStack = /stack|recursion|out of bounds/i.test(String(trap));
  return isStack ? "this is nested too deeply for the browser's stack" : "this needs more memory than the browser gives";
}

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  try {
    if (data.kind === "start") {
      const fresh = new Engine(data.module, passOn);
      fresh.restore(data.checkpoint);
      fresh.sendCatalog();
      engine = fresh;
    } else if (engine) {
      run(engine, data.text);
    }
  } catch (trap) {
    engine = null;
    send({ kind: "trapped", reason: reasonFor(trap), isRestoring: data.kind === "start" });
  }
};
