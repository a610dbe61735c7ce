import { defineConfig } from "@playwright/test";
import { executablePath } from "./tests/chromium.js";

const ADDRESS = "http://127.0.0.1:8417/";

export default defineConfig({
  testDir: "tests",
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 10_000 },
  reporter: "line",
  webServer: { command: "node serve.js 8417", url: ADDRESS },
  use: {
    baseURL: ADDRESS,
    launchOptions: { executablePath },
  },
});
