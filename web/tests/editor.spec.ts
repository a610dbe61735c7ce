import { expect, test } from "./sheet";

test("the editor colours the language and matches brackets", async ({ sheet, page }) => {
  await sheet.write(sheet.cells.first(), '/* a /* b */ c */ if x then "s;" else factor(12)');
  for (const [kind, text] of Object.entries({ comment: "/* a /* b */ c */", string: '"s;"', builtin: "factor", number: "12" })) {
    await expect(page.locator(`.cm-content .${kind}`)).toHaveText(text);
  }
  await expect(page.locator(".keyword")).toHaveText(["if", "then", "else"]);
  await expect(page.locator(".cm-matchingBracket")).toHaveText(["(", ")"]);
});

test("it completes built-ins, the user's names and the values of options", async ({ sheet, page }) => {
  await sheet.run("my_polynomial:x$");
  for (const [typed, whole] of [["resulta", "resultant"], ["my_pol", "my_polynomial"], ["factor_method:len", "factor_method:lenstra"]]) {
    await page.keyboard.type(typed!);
    await expect(page.getByRole("option", { selected: true, name: whole!.split(":").at(-1) })).toBeVisible();
    // A list that has only just opened takes no key.
    await page.waitForTimeout(300);
    await page.keyboard.press("Tab");
    expect((await sheet.texts())[1]).toBe(whole);
    await page.keyboard.press("ControlOrMeta+A");
  }
});

test("it recalls earlier cells, and undoes typing", async ({ sheet, page }) => {
  await sheet.run("1+1;");
  await sheet.run("2+\n2;");
  for (const [key, text] of [["ArrowUp", "2+\n2;"], ["ArrowUp", "1+1;"], ["ArrowDown", "2+\n2;"]]) {
    await page.keyboard.press(key!);
    expect((await sheet.texts())[2]).toBe(text);
  }
  await sheet.write(sheet.cells.first(), "3");
  await page.keyboard.press("ControlOrMeta+Z");
  expect((await sheet.texts())[0]).toBe("1+1;");
});

test("it gives help", async ({ sheet, page }) => {
  await expect((await sheet.run("? gcd")).locator("pre")).toContainText("gcd(");
  await expect((await sheet.run("? eez")).locator("pre")).toContainText("factor_method");
  await page.locator(".builtin").first().hover();
  await expect(page.locator(".help")).toContainText("gcd(");
});

test("an error underlines its span, and ends the run", async ({ sheet }) => {
  const cell = await sheet.run('a:1$\n"𝑥é"$ factor(x,y,z,w)$ a:2$');
  await expect(cell.locator(".error")).toContainText("factor");
  expect((await cell.locator(".mistake").allTextContents()).join("")).toBe("factor(x,y,z,w)");
  expect(await sheet.answer("a;")).toBe("1");
  await expect((await sheet.run("1+*2;")).locator(".mistake")).toHaveText("*");
  await sheet.run("f(x):=1/x$");
  await expect((await sheet.run("f(0);")).locator(".error")).toContainText("in an earlier cell: f(x):=1/x$");
  await expect((await sheet.run('load("work.mac");')).locator(".error")).toContainText("browser");
});
