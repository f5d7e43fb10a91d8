import { expect, test } from "./support/fixtures.ts";

test("f, v and a show, with function bodies as source", async ({ app }) => {
  await app.run("fulmar", "func twice() return n * 2 end n = 21 list[-3] = twice() __proto__ = 1");
  for (const text of ["return n * 2", "n = 21", "-3 = 42", "__proto__ = 1"]) {
    await expect(app.state).toContainText(text);
  }
});

test("what just changed is marked, and nothing else", async ({ app }) => {
  await app.run("fulmar", "x = 1 y = 2 list[0] = 5 list[1] = 6");
  await app.type("y = 3 list[1] = 7");
  await expect(app.state.locator(".value.changed")).toHaveText(["y = 3", "1 = 7"]);
  await app.type("z = 1");
  await expect(app.state.locator(".changed")).toHaveText(["z = 1"]);
});

test("it updates while the program runs", async ({ app }) => {
  await app.run("fulmar", "while 1 n = n + 1 end", "Running");
  await expect(app.state).toContainText(/n = \d+/);
  await expect(app.state).not.toHaveText(await app.state.textContent());
  await expect(app.status).toHaveText("Running");
});

test("a million items are shown a page at a time", async ({ app }) => {
  await app.run("fulmar", "while i < 1000000 big[i] = i * 2 i = i + 1 end");
  await expect(app.state).toContainText("to 100 of 1,000,000");
  await app.press("Next items");
  await expect(app.state).toContainText("150 = 300");
  await app.state.getByRole("spinbutton").fill("999991");
  await app.state.getByRole("spinbutton").press("Enter");
  await expect(app.state.locator(".cells li")).toHaveCount(10);
  await expect(app.state).toContainText("999999 = 1999998");
});

test("state carries between runs and entries, and the page says so", async ({ app, page }) => {
  const note = page.getByText("This run began from earlier state");
  await app.run("fulmar", "n = n + 1 println(n)");
  await expect(note).toBeHidden();
  await app.type("n = n * 10");
  await app.press("Run");
  await app.expectOutput("1\n11\n");
  await expect(note).toBeVisible();
  await app.press("Start fresh");
  await app.expectOutput("1\n11\n1\n");
  await expect(note).toBeHidden();
  await app.press("Reset state");
  await expect(app.state).not.toContainText("n =");
});

test("each language has its own state and terminal", async ({ app }) => {
  await app.run("fulmar", "mine = 1 println(mine) while 1 end", "Running");
  await app.language.selectOption("nilgai");
  await app.type("output(mine, eol); other = 2;");
  await app.expectOutput("0\n");
  await app.language.selectOption("fulmar");
  await expect(app.status).toHaveText("Stopped");
  await expect(app.state).toContainText("mine = 1");
  await expect(app.state).not.toContainText("other");
  await app.expectOutput("1\n");
});
