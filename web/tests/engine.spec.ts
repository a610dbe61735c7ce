// The built engine against the native program, which `cargo test` leaves in target/debug.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { brotliDecompressSync, gzipSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import { Engine } from "../src/engine";

const NATIVE = process.env.HENSEL ?? "../target/debug/hensel";
const FILE_SECTIONS = ["Reading files", "Writing files", "Streams", "Tables in files"];
const module = new WebAssembly.Module(brotliDecompressSync(readFileSync("dist/engine.bin")));

/** Both end at the first failure. */
function natively(script: string) {
  const { stdout, error } = spawnSync(NATIVE, ["--json", "--threads", "1"], { input: script, encoding: "utf8", maxBuffer: 1 << 28 });
  if (error) throw error;
  const records = stdout.trim().split("\n").map((line) => JSON.parse(line));
  const failure = records.findIndex((record) => record.error);
  return records.slice(0, failure + 1 || undefined).map(({ result, error, notes = [] }) => [error ?? result, notes]);
}

function inEngine(script: string) {
  const records: unknown[] = [];
  const engine = new Engine(module, (event) => {
    if (event.kind === "done") records.push([event.shown?.is_abridged ? expect.any(String) : (event.shown?.text ?? null), event.notes]);
    if (event.kind === "failed") records.push([event.error, event.notes]);
    if (event.kind === "panic") records.push([event.message]);
  });
  engine.open(script);
  try {
    while (engine.runNext());
  } catch (trap) {
    records.push([String(trap)]);
  }
  return records;
}

test("every example of the manual that needs no file", () => {
  const sections = readFileSync("../docs/functions.md", "utf8").split(/^## /m);
  const examples = sections
    .filter((section) => section.includes("| example |") && !FILE_SECTIONS.some((title) => section.startsWith(title)))
    .flatMap((section) => [...section.matchAll(/^\| `.* \| `(.*)` \| .* \|$/gm)].map(([, example]) => example!.replaceAll("\\|", "|")))
    .filter((example) => !/\.(txt|mac|svg)"|^quit/.test(example));
  expect(examples.length).toBeGreaterThan(500);
  for (const example of examples) expect.soft(inEngine(example), example).toEqual(natively(example));
});

const SCRIPTS = ["wang-rothschild-1975", "wang-1978", "claybrook-1974", "lecture", "circuit", "robot", "runge-kutta", "stiffness"];

for (const path of [...SCRIPTS.map((name) => `scripts/${name}.mac`), "web/tests/large.mac"]) {
  test(path, () => {
    const script = readFileSync(`../${path}`, "utf8");
    const expected = natively(script);
    expect(expected.length).toBeGreaterThan(5);
    expect(inEngine(script)).toEqual(expected);
  });
}

test("all that a host serves takes at most 3 MB, compressed", () => {
  const files = readdirSync("dist", { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const sizes = files.map(({ parentPath, name }) => gzipSync(readFileSync(`${parentPath}/${name}`)).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(3_000_000);
});
