import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { expect, Sheet, test } from "./sheet";

/** A stored worksheet and a link of format 1, which every later page must open. */
const FORMAT_1 = JSON.parse(readFileSync("tests/format-1.json", "utf8"));

test("a worksheet survives a reload, with its results marked as out of date", async ({ sheet, page }) => {
  const cell = await sheet.run("a:factor(x^2-1);");
  await page.keyboard.insertText("not yet run");
  await page.reload();
  await sheet.settled();
  expect(await sheet.texts()).toEqual(["a:factor(x^2-1);", "not yet run"]);
  await expect(cell.locator(".katex")).toBeVisible();
  await expect(cell.locator(".state")).toHaveText("Out of date");
});

test("two tabs on one worksheet lose nothing", async ({ sheet, context }) => {
  await sheet.run("both:1;");
  await sheet.page.reload();
  const other = await new Sheet(await context.newPage()).open();
  await other.run("second:2;");
  await other.page.reload();
  await sheet.run("first:3;");
  await expect(sheet.notices).toContainText("Another tab");
  for (const [tab, own] of [[sheet, "first:3;"], [other, "second:2;"]] as const) {
    await tab.page.reload();
    await tab.settled();
    expect(await tab.texts()).toEqual(["both:1;", own]);
  }
});

test("a deleted worksheet can be brought back", async ({ sheet, page }) => {
  await sheet.run("kept:1;");
  await sheet.button("Delete").click();
  await expect(page.locator("#title")).toHaveValue("Welcome");
  await sheet.button("Undo").click();
  expect(await sheet.texts()).toEqual(["kept:1;"]);
});

test("the page says that storage is full, and saves once there is room", async ({ sheet, page }) => {
  await page.evaluate(() => {
    for (let size = 1 << 22, count = 0; size >= 1; ) {
      try {
        localStorage.setItem(`filler${count++}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  expect(await sheet.answer(`/* ${"long ".repeat(100)} */ 1+1;`)).toBe("2");
  await expect(sheet.notices).toContainText("storage is full or off");
  await page.evaluate(() => localStorage.removeItem("filler0"));
  await sheet.run("3;");
  await expect(sheet.notices).toBeEmpty();
});

test("the page says that storage is off, and works", async ({ page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("denied", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get });
  });
  const sheet = await new Sheet(page).open();
  expect(await sheet.answer("2^10;")).toBe("1024");
  await expect(sheet.notices).toContainText("storage is full or off");
});

test("format 1 opens, and what is damaged or of a later format is left alone", async ({ page }) => {
  const stored = { old: JSON.stringify(FORMAT_1.stored), later: '{"format":2,"sheets":[]}', damaged: '{"format":1,' };
  await page.goto("notices.txt");
  await page.evaluate((all) => Object.entries(all).forEach(([id, text]) => localStorage.setItem(`hensel.worksheet.${id}`, text)), stored);
  const sheet = await new Sheet(page).open();
  expect(await sheet.texts()).toEqual(FORMAT_1.texts);
  for (const kind of [".result .katex", ".steps", "table", "img", "pre", ".error"]) await expect(page.locator(kind).first()).toBeAttached();
  await expect(sheet.notices).toContainText("left as they are: 2");
  await sheet.run("1;");
  await sheet.open(FORMAT_1.fragment);
  await expect(sheet.notices).toContainText("came in a link");
  expect(await sheet.texts()).toEqual(FORMAT_1.texts);
  expect(await page.evaluate(() => ["later", "damaged"].map((id) => localStorage.getItem(`hensel.worksheet.${id}`)))).toEqual([stored.later, stored.damaged]);
});

test("a link carries a worksheet, which neither runs nor replaces the visitor's own", async ({ sheet, page, context }) => {
  await sheet.run('shared:"α & ü #1";');
  const link = await sheet.link();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(link);
  await sheet.write(sheet.cells.first(), "own:1;");
  await page.reload();
  const visitor = new Sheet(await context.newPage());
  await visitor.open(link);
  expect(await visitor.texts()).toEqual(['shared:"α & ü #1";']);
  await expect(visitor.page.locator(".result")).toHaveCount(0);
  expect(await visitor.answer("shared;")).toBe("shared");
  await visitor.page.reload();
  await sheet.open();
  expect(await sheet.texts()).toEqual(["own:1;"]);
});

test("a bad link gets a message", async ({ sheet }) => {
  await sheet.run("own:1;");
  const huge = deflateSync(JSON.stringify({ title: "", cells: [" ".repeat(5 << 20)] })).toString("base64url");
  const link = await sheet.link();
  for (const [address, said] of [[link.slice(0, -5), "damaged"], ["#worksheet=2.AAAA", "later version"], [`#worksheet=1.${huge}`, "too large"]]) {
    await sheet.open(address);
    await expect(sheet.notices).toContainText(said!);
    expect(await sheet.texts()).toEqual(["own:1;"]);
  }
});
