import { expect, test } from "./sheet";

test("the page opens on an example that has run", async ({ welcome }) => {
  const first = welcome.cells.first();
  await expect(first.locator(".label")).toHaveText(["(C1)", "(D1)"]);
  await expect(first.locator(".time")).toHaveText(/\d ms$/);
  await expect(first.locator(".katex")).toBeVisible();
  await expect(welcome.page.locator(".error")).toHaveCount(0);
});

test("a result is typeset, and a click copies its one-line form", async ({ sheet, page }) => {
  expect(await sheet.answer("factor(x^2-1)/y")).toBe("(x-1)*(x+1)/y");
  await expect(page.locator(".katex .mfrac")).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe("(x-1)*(x+1)/y");
  expect(await sheet.answer("D1*y;")).toBe("(x-1)*(x+1)");
  await expect((await sheet.run("2+2$")).locator(".result")).toHaveCount(0);
});

test("a long result is shortened, and its value stays whole", async ({ sheet }) => {
  const cell = await sheet.run("expand((x+y+z+1)^30);");
  await expect(cell.locator(".note")).toContainText("grind(D1)");
  expect((await cell.locator(".result").innerText()).length).toBeLessThan(20_000);
  expect(await sheet.answer("length(D1);")).toBe("5456");
  await expect((await sheet.run("7^100000;")).locator(".note")).toContainText("grind(D3)");
  await expect((await sheet.run("for i thru 100000 do print(i)$")).locator(".note")).toContainText("left out");
});

test("explain is typeset step by step, compare is a table and a plot a picture", async ({ sheet }) => {
  const steps = (await sheet.run("explain(factor(x^2-y)),factor_method:eez,factor_point:[y=4];")).locator(".steps li");
  expect(await steps.count()).toBeGreaterThan(5);
  await expect(steps.locator(".katex").first()).toBeVisible();
  const table = (await sheet.run("compare([x^2-y^2,x^3-y^3],[ez,eez])$")).getByRole("table");
  await expect(table.locator("tbody tr")).toHaveCount(2);
  await expect(table.locator("thead")).toContainText("eez");
  const picture = (await sheet.run("plot2d(x^2,[x,-1,1])$")).getByRole("img");
  await expect.poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBeGreaterThan(100);
});

test("every worksheet of the gallery runs, with every formula typeset", async ({ welcome, page }) => {
  const titles = (await page.locator("#gallery option").allTextContents()).slice(1);
  for (const wanted of ["lecture", "filter", "robot", "Claybrook", "1975", "1978", "Lenstra", "Sasaki"]) {
    expect(titles.join()).toContain(wanted);
  }
  for (const title of titles) {
    await page.getByLabel("Gallery").selectOption(title);
    await welcome.settled();
    await expect(page.locator("#title")).toHaveValue(title);
    expect(await page.locator(".result").count()).toBeGreaterThan(0);
    expect(await page.locator(".error, .steps code, .result .wide code, [data-state=stale]").allTextContents(), title).toEqual([]);
  }
});

test("every kind of result is typeset", async ({ sheet, page }) => {
  const kinds = ["'diff(y,x,2)", "'integrate(f(x),x,0,inf)", "'sum(a[i],i,1,n)", "'limit(x,x,0)", "{a,b}", "abs(x)+floor(y)", "matrix([1/2,%pi])"];
  kinds.push("f(x):=if x#0 then x! else not y", "taylor(%e^x,x,0,2)", "1.5b-9*alpha_1", '"~^_&é"', "a.b^^2", "binomial(n,k)", "sqrt(x)<=%i");
  await sheet.run(`${kinds.join(";")};[${kinds.filter((kind) => !/matrix|:=/.test(kind))}];`);
  await expect(page.locator(".result .katex")).toHaveCount(kinds.length + 1);
});

test("an edit marks the results from there on as out of date, until they are run again", async ({ sheet, page }) => {
  const [, second, third] = [await sheet.run("a:1;"), await sheet.run("b:a+1;"), await sheet.run("b^2;")];
  const states = () => page.locator(".state").allTextContents();
  await sheet.write(second, "b:a+2;");
  expect(await states()).toEqual(["", "Out of date", "Out of date", ""]);
  await page.keyboard.press("Shift+Enter");
  await sheet.settled();
  expect(await states()).toEqual(["", "", "Out of date", ""]);
  await sheet.button("Run all").click();
  await sheet.settled();
  expect(await states()).toEqual(["", "", "", ""]);
  await expect(third.locator(".label")).toHaveText(["(C3)", "(D3)"]);
  await expect(third.locator(".katex-html")).toHaveText("9");
});

test("cells are inserted, removed and brought back", async ({ sheet, page }) => {
  const cell = await sheet.run("b:2;");
  await sheet.button("Insert a cell above").first().click();
  await page.keyboard.insertText("a:1;");
  await cell.getByRole("button", { name: "Remove this cell" }).click();
  expect(await sheet.texts()).toEqual(["b:2;"]);
  await sheet.button("Undo").click();
  expect(await sheet.texts()).toEqual(["a:1;", "b:2;"]);
});

test("a user's text stays text", async ({ sheet, page }) => {
  const markup = "<img id=planted src=x onerror=alert(1)></text><script>alert(1)</script>";
  const tex = String.raw`}\\href{javascript:alert(1)}{a}\\htmlId{planted}{$b$}%`;
  await page.locator("#title").fill(markup);
  for (const text of [markup, tex]) {
    const shown = text.replaceAll("\\\\", "\\");
    await expect((await sheet.run(`"${text}";`)).locator(".katex-html")).toContainText(shown);
    await expect((await sheet.run(`concat(v,"${text}");`)).locator(".katex-html")).toContainText(shown);
    await expect((await sheet.run(`print("${text}")$`)).locator("pre")).toContainText(shown);
    await expect((await sheet.run(`error("${text}")$`)).locator(".error")).toContainText(shown);
    await expect((await sheet.run(`explain(factor(concat(v,"${text}")^2-y^2)),factor_method:eez$`)).locator(".steps")).toContainText(/v\\(<img|\})/);
    const picture = (await sheet.run(`plot2d(x,[x,0,1],[title,"${text}"],[xlabel,"${text}"])$`)).getByRole("img");
    const labels = await picture.evaluate((image: HTMLImageElement) => {
      const svg = new DOMParser().parseFromString(decodeURIComponent(image.src.replace(/^[^,]*,/, "")), "image/svg+xml");
      return [...svg.querySelectorAll("text, script, parsererror")].map((node) => `${node.tagName} ${node.textContent?.trim()}`);
    });
    expect(labels).toContain(`text ${shown}`);
    expect(labels.every((label) => label.startsWith("text "))).toBe(true);
  }
  await page.reload();
  await sheet.settled();
  await expect(page.locator("#title")).toHaveValue(markup);
  await expect(page.locator("#planted, main a, main script")).toHaveCount(0);
});
