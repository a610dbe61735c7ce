// A worksheet in the fragment of a link, which a browser sends to no server. docs/browser.md gives the format.

import { newSheet, type Sheet } from "./storage";

const MARK = "#worksheet=";
const FORMAT = "1.";
/** A short link could unpack to fill the memory. */
const MOST_BYTES = 4 << 20;

export async function linkTo({ title, cells }: Sheet): Promise<string> {
  const json = new Blob([JSON.stringify({ title, cells: cells.map(({ text }) => text) })]);
  const bytes = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const digits = btoa(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join(""));
  return location.href.split("#")[0] + MARK + FORMAT + digits.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function holdsSheet(fragment: string): boolean {
  return fragment.startsWith(MARK);
}

/** A worksheet that is not yet stored, or why there is none. */
export async function sheetIn(fragment: string): Promise<Sheet | string> {
  if (!fragment.startsWith(MARK + FORMAT)) return "This link was made by a later version of the page.";
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform: (chunk, stream) => ((size += chunk.length) > MOST_BYTES ? stream.error() : stream.enqueue(chunk)),
  });
  try {
    const digits = atob(fragment.slice((MARK + FORMAT).length).replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(digits, (digit) => digit.charCodeAt(0))]).stream();
    const json = new Response(packed.pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit));
    const { title, cells } = (await json.json()) as { title: unknown; cells: unknown[] };
    if (typeof title === "string" && cells.every((text) => typeof text === "string")) return newSheet(title, cells);
  } catch {
    // The message below serves for every kind of damage.
  }
  return size > MOST_BYTES ? "The worksheet in this link is too large." : "This link is damaged; perhaps its end was cut off.";
}
