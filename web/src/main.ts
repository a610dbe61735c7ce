// Starts the page, and connects its toolbar.

import startUnpacker, { decompress } from "brotli-dec-wasm/web";
import { byId, copy, element, notify } from "./dom";
import { bounded, cellsOfFile, cellsOfScript, scriptOf } from "./files";
import { GALLERY, WELCOME } from "./gallery";
import { Library } from "./library";
import { holdsSheet, linkTo, sheetIn } from "./links";
import { Session } from "./session";
import { current, newSheet } from "./storage";
import warming from "./warming.mac";
import { Worksheet } from "./worksheet";

const MOST_FILE_BYTES = 20 << 20;

async function loadEngine(): Promise<WebAssembly.Module> {
  try {
    // It comes packed, since most hosts would pack it less well, and some not at all.
    const [packed] = await Promise.all([fetch("engine.bin").then((reply) => reply.arrayBuffer()), startUnpacker({ module_or_path: "unpacker.wasm" })]);
    return await WebAssembly.compile(decompress(new Uint8Array(packed)) as Uint8Array<ArrayBuffer>);
  } catch (error) {
    byId("cells").textContent = `hensel cannot start here: ${String(error)}`;
    throw error;
  }
}

/** A browser compiles each function at its first call. So a Worker of its own makes the calls that most factoring needs. */
async function warmUp(engine: WebAssembly.Module): Promise<void> {
  const scratch = new Session(engine);
  await scratch.run(warming, () => {});
  scratch.reset();
}

const engine = await loadEngine();
const worksheet = new Worksheet(byId("cells"), new Session(engine));
const library = new Library(worksheet);

function openExample(title: string): void {
  const script = GALLERY.get(title);
  if (script !== undefined && library.add(newSheet(title, cellsOfScript(script)))) worksheet.runAll();
}

async function openFile(file: File): Promise<void> {
  if (file.size > MOST_FILE_BYTES) return notify("file", `${file.name} is larger than 20 MB, which is too much for this page.`);
  const cells = cellsOfFile(new Uint8Array(await file.arrayBuffer()));
  if (cells) library.add(newSheet(file.name.replace(/\.(mac|wxm)$/i, ""), cells));
  else notify("file", `${file.name} is no text. The page opens .mac and .wxm files.`);
}

/** Says whether there was a worksheet in it. */
async function openLink(): Promise<boolean> {
  if (!holdsSheet(location.hash)) return false;
  const address = location.href;
  const sheet = await sheetIn(location.hash);
  if (typeof sheet === "string") {
    notify("damaged", sheet);
    return false;
  }
  library.show(newSheet(sheet.title, bounded(sheet.cells.map(({ text }) => text))));
  history.replaceState(null, "", address);
  notify("link", "This worksheet came in a link, and has not been run. Your own are as they were.");
  return true;
}

function download(): void {
  const { title, cells } = library.sheet;
  const href = URL.createObjectURL(new Blob([scriptOf(cells.map(({ text }) => text))], { type: "application/octet-stream" }));
  element("a", { href, download: `${title || "worksheet"}.mac` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function share(): Promise<void> {
  const link = await linkTo(library.sheet);
  const field = element("input", { readonly: "", value: link, "aria-label": "The link" });
  notify("share", (await copy(link)) ? "This link is copied: " : "Copy this link: ", field);
  field.select();
}

const [gallery, file, stop] = [byId<HTMLSelectElement>("gallery"), byId<HTMLInputElement>("file"), byId<HTMLButtonElement>("stop")];
const actions: Record<string, () => unknown> = {
  "run-all": () => worksheet.runAll(),
  stop: () => worksheet.stop(),
  new: () => library.add(newSheet("Untitled", [])) && worksheet.focusEnd(),
  open: () => file.click(),
  download,
  share,
  delete: () => library.removeOpen(),
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
worksheet.onBusy = (isBusy) => (stop.disabled = !isBusy);
gallery.append(...[...GALLERY.keys()].map((title) => element("option", {}, title)));
gallery.addEventListener("change", () => {
  openExample(gallery.value);
  gallery.value = "";
});
file.addEventListener("change", () => {
  if (file.files?.[0]) void openFile(file.files[0]).catch(() => notify("file", "That file cannot be read."));
  file.value = "";
});
addEventListener("keydown", ({ key, defaultPrevented }) => key === "Escape" && !defaultPrevented && worksheet.stop());
addEventListener("hashchange", () => void openLink());

if (!(await openLink())) {
  const sheet = current();
  if (sheet) library.show(sheet);
  else openExample(WELCOME);
}
void warmUp(engine);
