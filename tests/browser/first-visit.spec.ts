import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "./support/fixtures.ts";

const FIRST_VISIT_BYTES = 450_000;

test("a Fulmar program is ready to run, and nothing has run", async ({ app }) => {
  await app.visit();
  await expect(app.language).toHaveValue("fulmar");
  await expect(app.status).toHaveText("Ready");
  await app.press("Run");
  await expect(app.status).toHaveText("Finished");
  expect(await app.output()).toMatch(/hello/i);
});

test("each fixed name finds one thing, even as part of a name", async ({ app, page }) => {
  await app.visit();
  for (const name of ["Run", "Stop", "Share", "Reset state", "Step"]) {
    await expect(page.getByRole("button", { name })).toBeVisible();
  }
  for (const part of [app.language, app.editor, app.input, app.terminal, app.state]) {
    await expect(part).toBeVisible();
  }
  await expect(page.getByRole("region", { name: /Debugger|Views|Call stack/ })).toHaveCount(0);
});

test("all that a first run needs fits the budget", async ({ app, page, site }) => {
  const paths: string[] = [];
  page.on("request", (request) => paths.push(request.url().replace(site.url, "") || "index.html"));
  await app.visit();
  await app.press("Run");
  await expect(app.status).toHaveText("Finished");
  const files = paths.filter((path) => !path.startsWith("blob:"));
  expect(files.filter((path) => path.endsWith(".wasm"))).toHaveLength(1);
  const sizes = [...new Set(files)].map(
    (path) => gzipSync(readFileSync(join(site.directory, path))).length,
  );
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(FIRST_VISIT_BYTES);
});

for (const [failure, response] of [
  ["is missing", { status: 404 }],
  ["is damaged", { contentType: "application/wasm", body: "not wasm" }],
] as const) {
  test(`the page says so when the wasm ${failure}`, async ({ app, page }) => {
    await page.route("**/*.wasm", (route) => route.fulfill(response));
    await page.goto(app.url);
    await expect(page.getByRole("alert")).toContainText("could not load its WebAssembly");
  });
}

test("a server that does not know the wasm type will do", async ({ app, page }) => {
  await page.route("**/*.wasm", async (route) =>
    route.fulfill({ response: await route.fetch(), contentType: "application/octet-stream" }),
  );
  await app.run("fulmar", "println(6*7)");
  await app.expectOutput("42\n");
});

test("every language has a reference that fits the screen", async ({ app, page }) => {
  await app.visit();
  for (const label of await app.language.getByRole("option").allTextContents()) {
    await app.language.selectOption({ label });
    await app.press("Reference");
    const dialog = page.getByRole("dialog", { name: `${label} reference` });
    expect(await dialog.getByRole("term").count()).toBeGreaterThan(10);
    const overflow = await dialog
      .locator(".sheet")
      .evaluate((e) => e.scrollHeight - e.clientHeight);
    expect(overflow, label).toBe(0);
    await page.keyboard.press("Escape");
  }
});

test("every example opens without a problem and runs", async ({ app }) => {
  test.slow();
  await app.visit();
  for (const label of await app.language.getByRole("option").allTextContents()) {
    await app.language.selectOption({ label });
    for (const title of await app.programs.getByRole("option").allTextContents()) {
      await app.programs.selectOption({ label: title });
      await app.press("Reset state");
      await expect(app.problems.locator(".error"), `${label}: ${title}`).toHaveCount(0);
      await app.press("Run");
      await expect(app.status, `${label}: ${title}`).toHaveText(/Finished|Waiting for input/);
    }
  }
});
