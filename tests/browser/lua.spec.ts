import { expect, test } from "./support/fixtures.ts";

test("an interactive program reads inside a coroutine and returns values", async ({ app }) => {
  const source = `local ask = coroutine.wrap(function()
  for line in io.lines() do coroutine.yield(line:upper()) end
end)
io.write("Name? ")
print("Hi " .. ask())
return 1, "two"`;
  await app.run("lua", source, "Waiting for input");
  await app.type("ada");
  await expect(app.terminal).toContainText("Name? ada\nHi ADA");
  await expect(app.terminal.locator(".result")).toHaveText("1 two");
});

test("the REPL prints expressions, and outlives a stack overflow", async ({ app }) => {
  await app.open("lua", "");
  await app.type("function f()", "return 1 + f()", "end f()");
  await expect(app.terminal).toContainText("stack overflow");
  await app.type("6 * 7", "=type(f)");
  await expect(app.terminal.locator(".result")).toHaveText(["42", "function"]);
});

test("arguments reach ..., and a link replays them with the clock", async ({
  app,
  page,
  stranger,
}) => {
  await app.open("lua", 'print(select("#", ...), ...) print(os.clock(), math.random(), {})');
  await app.showInputs();
  await page.getByLabel("Arguments").fill('one "two words"');
  await app.press("Run");
  await expect(app.status).toHaveText("Finished");
  await expect.poll(() => app.output()).toContain("2\tone\ttwo words\n");
  const reader = await stranger(await app.share(/Replay/));
  await reader.press("Run");
  await reader.expectOutput(await app.output());
});

test("tables open on demand, and a cycle is safe", async ({ app }) => {
  await app.run("lua", 'ring = { label = "core" } ring.next = ring');
  const labels = app.state.getByText('"core"', { exact: true });
  await expect(labels).toHaveCount(0);
  await app.state.getByText("ring", { exact: true }).click();
  for (const depth of [1, 2, 3]) {
    await expect(labels).toHaveCount(depth);
    await app.state.getByText("next", { exact: true }).last().click();
  }
});

for (const source of [
  "while true do pcall(function() while true do end end) end",
  '("a"):rep(1e4):find(".-.-.-.-b$")',
]) {
  test(`Stop ends ${source}`, async ({ app }) => {
    await app.run("lua", source, "Running");
    await app.press("Stop");
    await expect(app.status).toHaveText("Stopped");
  });
}

test("the debugger draws a local table as bars, and the AST is a Prolua term", async ({
  app,
  page,
}) => {
  await app.open("lua", "local t = { 3, -1, 2 }\ntable.sort(t)\nprint(t[1])");
  await app.toggleBreakpoint(3);
  await app.press("Run");
  await page.getByRole("checkbox", { name: "Bars" }).check();
  await expect(app.stack.getByRole("img", { name: "Bars: -1, 2, 3" })).toBeVisible();
  await app.press("Step back");
  await expect(app.stack.getByRole("img", { name: "Bars: 3, -1, 2" })).toBeVisible();
  await app.showView("AST text");
  await expect(page.getByRole("textbox", { name: "AST as text" })).toHaveValue(/functioncall\(/);
});
