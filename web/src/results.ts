// What a statement did, as elements.

import katex from "katex";
import { announce, button, copy, element } from "./dom";
import type { Output, Shown, Step } from "./events";

/** Typesetting more than this would hold up the page. */
const MOST_TEX = 40_000;
const MOST_CHARACTERS = 20_000;
const MOST_ROWS = 500;

function shortened(text: string): string {
  const kept = MOST_CHARACTERS / 10;
  return text.length <= MOST_CHARACTERS ? text : `${text.slice(0, kept)} ... ${text.slice(-kept)}`;
}

/** A line cannot break between brackets that stretch, so a long formula gets brackets of one size. */
function breakable(tex: string): string {
  if (tex.length < 100 || tex.includes("\\begin")) return tex;
  const size = tex.includes("\\frac") ? "Big" : "big";
  return tex
    .replace(/\\right[)\]]\\?,/g, "$&\\allowbreak ")
    .replace(/\\(l)eft(?![a-z])|\\(r)ight(?![a-z])/g, `\\${size}$1$2`);
}

function formula(tex: string, text: string): HTMLElement {
  const typeset = element("span", { class: "formula" });
  try {
    // A line cannot break within a number.
    if (tex.length > MOST_TEX || /\d{200}/.test(tex)) throw new RangeError();
    const macros = { "\\mbox": "\\text", "\\arraystretch": tex.includes("\\frac") ? "1.6" : "1" };
    katex.render(breakable(tex), typeset, { strict: false, trust: false, maxExpand: 2 * MOST_TEX, macros });
    return typeset;
  } catch {
    return element("code", {}, shortened(text));
  }
}

/** It can be scrolled by keys too. */
function wide(tag: "div" | "pre", label: string, ...children: (Node | string)[]): HTMLElement {
  return element(tag, { class: "wide", role: "group", "aria-label": label, tabindex: "0" }, ...children);
}

function oneLineForm(label: string, text: string): HTMLElement[] {
  const line = element("code", { class: "one-line", hidden: "" });
  const reveal = async (): Promise<void> => {
    line.textContent = shortened(text);
    line.hidden = false;
    const isCopied = await copy(text);
    if (!isCopied) getSelection()?.selectAllChildren(line);
    copier.textContent = isCopied ? "Copied" : "Selected";
    announce(`${label} is ${copier.textContent.toLowerCase()}`);
  };
  const copier = button("Copy", reveal, `Copy ${label} on one line`);
  return [copier, line];
}

function result(label: string, shown: Shown | null, milliseconds: number): HTMLElement {
  // A browser's clock is coarse.
  const time = element("span", { class: "time" }, milliseconds < 0.1 ? "< 0.1 ms" : `${milliseconds.toFixed(1)} ms`);
  if (!shown) return element("div", { class: "silent" }, time);
  const value = wide("div", label, formula(`\\displaystyle ${shown.tex}`, shown.text));
  const made = element("div", { class: "result" }, element("span", { class: "label" }, `(${label})`), value, time);
  made.append(...oneLineForm(label, shown.text));
  if (shown.is_abridged || shown.text.length > MOST_CHARACTERS) {
    const advice = shown.is_abridged ? `To see all of it: grind(${label})$` : "Copy takes all of it.";
    made.append(element("p", { class: "note" }, `This is shortened. ${advice}`));
  }
  return made;
}

function step({ stage, depth, parts }: Step): HTMLElement {
  const part = ({ text, tex }: Step["parts"][number]): Node | string => {
    if (tex === undefined) return text;
    return tex.includes("\\begin{array}") ? wide("div", "A matrix", formula(tex, text)) : formula(tex, text);
  };
  const sentence = element("div", {}, ...parts.map(part));
  sentence.style.marginLeft = `${Math.min(depth, 4) * 0.6}em`;
  return element("li", { "data-stage": stage }, element("span", { class: "label" }, stage), sentence);
}

function table(header: string[], rows: string[][]): HTMLElement {
  const line = (tag: "th" | "td", cells: string[]): HTMLElement =>
    element("tr", {}, ...cells.map((cell) => element(tag, {}, shortened(cell))));
  const kept = rows.length <= MOST_ROWS ? rows : [...rows.slice(0, MOST_ROWS), [`... ${rows.length - MOST_ROWS} more rows`]];
  const body = element("tbody", {}, ...kept.map((row) => line("td", row)));
  return wide("div", "A table", element("table", {}, element("thead", {}, line("th", header)), body));
}

function failure({ error, place, calls }: Extract<Output, { kind: "failed" }>): HTMLElement {
  const made = element("div", { class: "error" }, `error: ${error}`);
  if (place && !place.is_here) made.append(element("code", {}, `in an earlier cell: ${shortened(place.text)}`));
  if (error.includes("not supported on this platform")) made.append(". A browser gives no files; use Open and Download.");
  made.append(...calls.map((call) => element("code", {}, `in ${call}`)));
  return made;
}

function notes(all: string[]): HTMLElement[] {
  return all.map((note) => element("p", { class: "note" }, `note: ${note}`));
}

export function append(results: HTMLElement, output: Output): void {
  switch (output.kind) {
    case "began":
      return results.append(element("div", { class: "echo" }, `(${output.label}) ${output.text.slice(0, 200)}`));
    case "printed": {
      const last = results.lastElementChild;
      return last?.tagName === "PRE" ? last.append(output.text) : results.append(wide("pre", "Printed text", output.text));
    }
    case "table":
      return results.append(table(output.header, output.rows));
    case "steps":
      return results.append(element("ol", { class: "steps" }, ...output.steps.map(step)));
    case "picture":
      // As an image, a picture can run no script and load nothing.
      return results.append(element("img", { src: `data:image/svg+xml,${encodeURIComponent(output.svg)}`, alt: "A plot" }));
    case "done":
      return results.append(...notes(output.notes), result(output.label, output.shown, output.time_ms));
    case "failed":
      return results.append(...notes(output.notes), failure(output));
    case "remark":
      return results.append(element("p", { class: "note" }, output.text));
  }
}
