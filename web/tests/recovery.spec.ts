import { expect, test } from "./sheet";

const ENDLESS = "do n:n+1;";

test("Stop keeps the values from before the statement, and the page works meanwhile", async ({ sheet, page }) => {
  await sheet.run("f(x):=x^2$ n:1$ r:random(10^30)$ copy:r$");
  const cell = await sheet.start(`n:2$ print("began")$ ${ENDLESS}`);
  await expect(cell.locator(".echo").last()).toContainText(ENDLESS);
  await page.keyboard.insertText("typed meanwhile");
  expect((await sheet.texts()).at(-1)).toBe("typed meanwhile");
  await sheet.button("Stop").click();
  await expect(cell.locator(".error")).toContainText("stopped");
  expect(await sheet.answer("[f(n),r-copy,D1];")).toBe("[4,0,f(x):=x^2]");
  for (const wanted of ["3", "4"]) {
    await expect((await sheet.start(`n:n+1$ ${ENDLESS}`)).locator(".echo").last()).toContainText(ENDLESS);
    await page.keyboard.press("Escape");
    expect(await sheet.answer("n;")).toBe(wanted);
  }
});

test("a large state survives a stop", async ({ sheet, page }) => {
  const size = await sheet.answer("p:expand((x+y+z+t+1)^40)$ length(p);");
  await expect((await sheet.start(`n:5$ ${ENDLESS}`)).locator(".echo").last()).toContainText(ENDLESS);
  await page.keyboard.press("Escape");
  expect(await sheet.answer("[length(p),n];")).toBe(`[${size},5]`);
});

for (const [lack, statement, said] of [
  ["memory", "(n:0,l:[],do l:cons(2^8000000+length(l),l));", /memory/],
  ["stack", "(n:0,f(k):=1+f(k+1),f(0));", /deep|depth/],
  ["stack for brackets", `${"[".repeat(9000)}1/0${"]".repeat(9000)};`, /deep|depth|division/],
] as const) {
  test(`running out of ${lack} keeps the other values`, async ({ sheet }) => {
    await sheet.run("a:factor(x^2-1)$");
    await expect((await sheet.run(`b:2$ ${statement}`)).locator(".error")).toContainText(said);
    expect(await sheet.answer("a*b;")).toBe("2*(x-1)*(x+1)");
  });
}
