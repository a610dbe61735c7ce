// Puts all that a host needs into dist/.
import { cp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { brotliCompressSync, constants } from "node:zlib";
import { build } from "esbuild";

await rm("dist", { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ["src/main.ts", "src/worker.ts", "src/style.css", "src/index.html"],
  outdir: "dist",
  assetNames: "fonts/[name]",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  metafile: true,
  // Every browser that runs the engine reads WOFF2.
  loader: { ".html": "copy", ".mac": "text", ".woff2": "file", ".woff": "empty", ".ttf": "empty" },
});
const engine = await readFile("../target/browser/wasm32-unknown-unknown/browser/hensel_browser.wasm");
await writeFile("dist/engine.bin", brotliCompressSync(engine, { params: { [constants.BROTLI_PARAM_LGWIN]: 24 } }));
await cp(new URL(import.meta.resolve("brotli-dec-wasm/web/bg.wasm")), "dist/unpacker.wasm");

const folders = Object.keys(metafile.inputs).map((path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0]);
const notices = [await readFile("../THIRD-PARTY-NOTICES.txt", "utf8")];
for (const folder of [...new Set(folders)].filter(Boolean).sort()) {
  const license = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
  notices.push(`${"=".repeat(80)}\n${folder.slice("node_modules/".length)}\n\n${await readFile(`${folder}/${license}`, "utf8")}`);
}
await writeFile("dist/notices.txt", notices.join("\n"));
