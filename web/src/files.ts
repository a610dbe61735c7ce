// From the text of a file to cells, and back.

/** Each cell has an editor, so of a longer script several statements share one. */
const MOST_CELLS = 300;

/** Reads a script line by line, and knows whether a statement is under way. */
class Scanner {
  /** The last character that counts. */
  last = ";";
  private comments = 0;
  private isInString = false;

  read(line: string): void {
    if (this.isAtRest && /^\s*\?/.test(line)) return;
    for (const [token] of line.matchAll(/\/\*|\*\/|\\["\\;$]|\S/g)) {
      if (this.isInString) this.isInString = token !== '"';
      else if (token === "/*") this.comments++;
      else if (this.comments > 0) this.comments -= Number(token === "*/");
      else [this.last, this.isInString] = [token, token === '"'];
    }
  }

  get isAtRest(): boolean {
    return this.comments === 0 && [";", "$"].includes(this.last);
  }
}

export function bounded(cells: string[]): string[] {
  const size = Math.ceil(cells.length / MOST_CELLS);
  if (size <= 1) return cells;
  return Array.from({ length: Math.ceil(cells.length / size) }, (_, i) => scriptOf(cells.slice(i * size, (i + 1) * size)).trim());
}

/** A cell ends at an empty line, or with a result that is shown, unless the next line takes that by `%`. */
export function cellsOfScript(script: string): string[] {
  const [scanner, cells] = [new Scanner(), [] as string[][]];
  let ending: "none" | "result" | "gap" = "gap";
  for (const line of script.split(/\r\n?|\n/)) {
    if (scanner.isAtRest && line.trim() === "") {
      ending = "gap";
      continue;
    }
    if (ending === "gap" || (ending === "result" && !/%(?!\w)/.test(line))) cells.push([]);
    cells.at(-1)?.push(line);
    scanner.read(line);
    ending = scanner.isAtRest && line.trimEnd().endsWith(";") ? "result" : "none";
  }
  return bounded(cells.map((lines) => lines.join("\n")));
}

/** wxMaxima's input cells, and its titles and texts as comments. */
function cellsOfWxm(text: string): string[] {
  const marked = /\/\* \[wxMaxima: (\w+) +start \]( \*\/)?\n([^]*?)\n?(?:\/\*| *) ?\[wxMaxima: \1 +end +\] \*\//g;
  const cells = [...text.replace(/\r\n?/g, "\n").matchAll(marked)].flatMap(([, kind = "", , body = ""]) => {
    if (kind === "input") return [body];
    return /comment|title|section|heading|caption/.test(kind) ? [`/* ${body.replace(/\/\*|\*\//g, "**")} */`] : [];
  });
  return bounded(cells);
}

export function scriptOf(cells: string[]): string {
  const ended = (text: string): string => {
    const scanner = new Scanner();
    text.split("\n").forEach((line) => scanner.read(line));
    return text.trimEnd() + (scanner.isAtRest ? "" : ";");
  };
  return `${cells.map(ended).join("\n\n")}\n`;
}

function decoded(bytes: Uint8Array): string {
  const zerosAt = (parity: number): number => bytes.filter((byte, place) => byte === 0 && place % 2 === parity).length;
  if (bytes[0] === 0xff || 4 * zerosAt(1) > bytes.length) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe || 4 * zerosAt(0) > bytes.length) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Nothing if it is no text. */
export function cellsOfFile(bytes: Uint8Array): string[] | null {
  const text = decoded(bytes);
  if (text.includes("\0")) return null;
  const marked = text.includes("[wxMaxima") ? cellsOfWxm(text) : [];
  return marked.length > 0 ? marked : cellsOfScript(text);
}
