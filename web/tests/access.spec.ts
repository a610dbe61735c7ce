import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./sheet";

for (const [colorScheme, paper] of [["light", "rgb(255, 255, 255)"], ["dark", "rgb(21, 24, 28)"]] as const) {
  test(`in the ${colorScheme} setting, all has labels and contrast`, async ({ welcome, page }) => {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator("body")).toHaveCSS("background-color", paper);
    await welcome.run("compare([x^2-y^2],[ez,eez])$ print(x)$ 1/0;");
    await expect(page.getByRole("status")).toHaveText("error: division by zero");
    const { violations } = await new AxeBuilder({ page }).analyze();
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`)).toEqual([]);
  });
}

test("the keyboard alone reaches every control, and leaves every editor", async ({ sheet, page }) => {
  await page.keyboard.type("6*7");
  await page.keyboard.press("Shift+Enter");
  await expect(page.getByRole("status")).toHaveText("D1: 42");
  await sheet.settled();
  const reached = new Set<string | undefined>();
  for (let presses = 0; presses < 16; presses++) {
    await page.keyboard.press("Shift+Tab");
    reached.add(await page.evaluate(() => document.activeElement?.ariaLabel ?? document.activeElement?.id));
  }
  for (const name of ["Copy D1 on one line", "Run this cell", "Statements", "run-all", "share", "download", "open", "new", "Gallery"]) {
    expect(reached).toContain(name);
  }
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true });

  test("a tap runs a cell, and nothing is wider than the screen", async ({ welcome, page }) => {
    const cell = welcome.cells.nth((await welcome.cells.count()) - 1);
    await welcome.write(cell, "expand((x+y)^30); genmatrix(lambda([i,j],x^i+y^j),9,9); 7^300; compare([x^2-y^2],[ez,eez,auto]); print(expand((x+y)^9))$");
    await cell.getByRole("button", { name: "Run this cell" }).tap();
    await welcome.settled();
    await expect(cell.locator("pre").last()).toContainText("126");
    await welcome.link();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
});
