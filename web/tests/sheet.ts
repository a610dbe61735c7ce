// The page as a visitor uses it. Every test also fails on an uncaught error, and on a request to another host.

import { test as base, expect, type Locator, type Page } from "@playwright/test";

export class Sheet {
  constructor(readonly page: Page) {}

  get cells() {
    return this.page.locator(".cell");
  }

  get notices() {
    return this.page.locator("#notices");
  }

  button(name: string) {
    return this.page.getByRole("button", { name, exact: true });
  }

  async open(address = "") {
    await this.page.goto(address);
    await this.settled();
    return this;
  }

  async settled() {
    await expect(this.cells.first()).toBeVisible();
    await expect(this.button("Stop")).toBeDisabled({ timeout: 90_000 });
  }

  async write(cell: Locator, text: string) {
    await cell.getByRole("textbox").focus();
    await this.page.keyboard.press("ControlOrMeta+A");
    await this.page.keyboard.insertText(text);
  }

  /** In the last cell, without waiting. */
  async start(text: string) {
    const cell = this.cells.nth((await this.cells.count()) - 1);
    await this.write(cell, text);
    await this.page.keyboard.press("Shift+Enter");
    return cell;
  }

  async run(text: string) {
    const cell = await this.start(text);
    await this.settled();
    return cell;
  }

  /** The last result of a new cell, on one line. */
  async answer(text: string) {
    const result = (await this.run(text)).locator(".result").last();
    await result.getByRole("button").click();
    return result.locator(".one-line").textContent();
  }

  async texts() {
    const lines = (editors: Element[]) =>
      editors.map((editor) => [...editor.querySelectorAll(".cm-line")].map((line) => (line.querySelector(".cm-placeholder") ? "" : line.textContent)).join("\n"));
    return (await this.page.locator(".cm-content").evaluateAll(lines)).slice(0, -1);
  }

  async upload(name: string, content: string | Buffer) {
    await this.page.locator("#file").setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
  }

  async link() {
    await this.button("Link").click();
    return this.page.getByLabel("The link").inputValue();
  }
}

export const test = base.extend<{ welcome: Sheet; sheet: Sheet }>({
  context: async ({ context, baseURL }, use) => {
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("request", (request) => request.url().startsWith(baseURL!) || /^(data|blob):/.test(request.url()) || faults.push(request.url()));
    await context.grantPermissions(["clipboard-read", "clipboard-write"]);
    await use(context);
    expect(faults).toEqual([]);
  },
  welcome: async ({ page }, use) => use(await new Sheet(page).open()),
  sheet: async ({ welcome }, use) => {
    await welcome.button("New").click();
    await use(welcome);
  },
});

export { expect };
