// Times the built page beside the native program on one thread, and takes the README's picture.
//   cargo build --release && web/run build && cd web && node bench.js [--picture]
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { context } from "esbuild";
import { executablePath } from "./tests/chromium.js";

const ROUNDS = 5;

/** Products of two factors of so many terms, each variable up to the degree 8. */
function sparse(variables, terms) {
  const factor = `sum((random(1999)-999)*product(concat(x,j)^random(9),j,1,${variables}),i,1,${terms})`;
  return `p:expand(${factor}*${factor})$ factor(p)$\n\n`.repeat(3);
}

const script = (name) => readFileSync(`../scripts/${name}.mac`, "utf8");
const JOBS = {
  "Wang and Rothschild's appendix": script("wang-rothschild-1975"),
  "Wang's appendix": script("wang-1978"),
  "Claybrook's appendix": script("claybrook-1974"),
  "3 products of 50 terms by 50, 5 variables": sparse(5, 50),
  "3 products of 300 terms by 300, 5 variables": sparse(5, 300),
  "3 products of 100 terms by 100, 10 variables": sparse(10, 100),
};

const sum = (values) => values.reduce((total, value) => total + value);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function natively(input) {
  const lines = execFileSync("../target/release/hensel", ["--json", "--threads", "1"], { input, encoding: "utf8" });
  return sum(lines.trim().split("\n").map((line) => JSON.parse(line).time_ms));
}

const server = await context({});
const address = `http://127.0.0.1:${(await server.serve({ servedir: "dist", host: "127.0.0.1" })).port}/`;

/** In a new browser, with no cache. */
async function visit(action, options = {}) {
  const browser = await chromium.launch({ executablePath });
  const page = await browser.newPage(options);
  await page.goto(address, { waitUntil: "commit" });
  const firstAnswer = await (await page.waitForFunction(() => document.querySelector(".result") && performance.now())).jsonValue();
  await page.locator("#stop:disabled").waitFor();
  const outcome = await action(page, firstAnswer);
  await browser.close();
  return outcome;
}

/** A time below the clock's step counts as one step. */
async function runAll(page) {
  await page.locator("#run-all").click();
  await page.locator("#stop:disabled").waitFor();
  if ((await page.locator(".error").count()) > 0) throw new Error(await page.locator(".error").innerText());
  return sum((await page.locator(".time").allTextContents()).map((text) => Number(/[\d.]+/.exec(text))));
}

async function inPage(page, text) {
  await page.locator("#file").setInputFiles({ name: "job.mac", mimeType: "text/plain", buffer: Buffer.from(text) });
  await page.waitForFunction(() => document.querySelector("#title").value === "job");
  return [await runAll(page), await runAll(page)];
}

async function rounds(measure) {
  const all = [];
  while (all.length < ROUNDS) all.push(await measure());
  return all;
}

if (process.argv.includes("--picture")) {
  await visit((page) => page.screenshot({ path: "../docs/browser.png" }), { viewport: { width: 900, height: 900 } });
} else {
  console.log(`first answer: ${median(await rounds(() => visit((_, time) => time))).toFixed(0)} ms\n`);
  console.log("| job | native ms | first run, ms | ratio | second run, ms | ratio |\n|---|---|---|---|---|---|");
  for (const [name, text] of Object.entries(JOBS)) {
    const runs = await rounds(async () => [natively(text), ...(await visit((page) => inPage(page, text)))]);
    const [native, ...page] = [0, 1, 2].map((column) => median(runs.map((run) => run[column])));
    console.log(`| ${name} | ${[native, ...page.flatMap((time) => [time, time / native])].map((value) => value.toFixed(1)).join(" | ")} |`);
  }
}
await server.dispose();
