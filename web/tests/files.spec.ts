import { readFileSync } from "node:fs";
import { expect, test } from "./sheet";

test("a downloaded script opens as the same cells", async ({ sheet, page }) => {
  await page.locator("#title").fill("notes");
  for (const text of ["/* é;\n\n*/ a:1$", 's:"x;\n\ny"', "factor(x^2-a)"]) await sheet.run(text);
  const [download] = await Promise.all([page.waitForEvent("download"), sheet.button("Download").click()]);
  expect(download.suggestedFilename()).toBe("notes.mac");
  await sheet.upload("again.mac", readFileSync(await download.path()));
  await expect(page.locator("#title")).toHaveValue("again");
  expect(await sheet.texts()).toEqual(["/* é;\n\n*/ a:1$", 's:"x;\n\ny";', "factor(x^2-a);"]);
  await expect(page.locator(".result")).toHaveCount(0);
});

test("a script opens in each encoding and with each end of line", async ({ sheet, page }) => {
  const script = '"café";\nx^2;\n';
  const files = {
    marked: Buffer.from(`\ufeff${script}`),
    crlf: Buffer.from(script.replaceAll("\n", "\r\n")),
    cr: Buffer.from(script.replaceAll("\n", "\r")),
    latin: Buffer.from(script, "latin1"),
    little: Buffer.from(`\ufeff${script}`, "utf16le"),
    big: Buffer.from(script, "utf16le").swap16(),
  };
  for (const [name, bytes] of Object.entries(files)) {
    await sheet.upload(`${name}.mac`, bytes);
    await expect(page.locator("#title")).toHaveValue(name);
    expect(await sheet.texts()).toEqual(['"café";', "x^2;"]);
  }
  await sheet.upload("archive.wxmx", Buffer.from("PK\x03\x04\0\0mimetype-text/x-wxmathml"));
  await expect(sheet.notices).toContainText("is no text");
});

test("a wxMaxima file opens with its texts", async ({ sheet, page }) => {
  const lines = [
    "/* [wxMaxima batch file version 1] [ DO NOT EDIT BY HAND! ]*/",
    "/* [wxMaxima: title   start ]",
    "Squares",
    "   [wxMaxima: title   end   ] */",
    "/* [wxMaxima: input   start ] */",
    "a:x^2-1$",
    "factor(a);",
    "/* [wxMaxima: input   end   ] */",
    '"Created with wxMaxima"$',
  ];
  await sheet.upload("squares.wxm", lines.join("\r\n"));
  await expect(page.locator("#title")).toHaveValue("squares");
  expect(await sheet.texts()).toEqual(["/* Squares */", "a:x^2-1$\nfactor(a);"]);
  await sheet.button("Run all").click();
  expect(await sheet.answer("%;")).toBe("(x-1)*(x+1)");
});
