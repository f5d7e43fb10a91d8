import { expect, test } from "./support/fixtures.ts";
import type { Playground } from "./support/playground.ts";

const CALLER = "func f()\n  a = 1\n  b = 2\nend\nf()\nf()\nc = 3";
const LOOP = "i = 0\nwhile i < 5\n  println(i)\n  i = i + 1\nend";

/** Presses each button, and checks the statement that comes next. */
async function walk(app: Playground, ...moves: [string, string][]) {
  for (const [button, line] of moves) {
    await app.press(button);
    await expect(app.currentLine).toHaveText(line);
  }
}

test("Step starts paused, and steps into, out of and over calls", async ({ app }) => {
  await app.open("fulmar", CALLER);
  await walk(app, ["Step", "func f()"], ["Step", "f()"], ["Step", "a = 1"]);
  await expect(app.stack.locator(".frame")).toHaveText(["f line 2", "(top level) line 5"]);
  await walk(app, ["Step out", "f()"], ["Step over", "c = 3"], ["Step back", "b = 2"]);
  await app.press("Continue");
  await expect(app.status).toHaveText("Finished");
});

test("breakpoints hold going forwards and backwards", async ({ app }) => {
  await app.open("fulmar", LOOP);
  await app.toggleBreakpoint(4);
  for (const [button, output] of [
    ["Run", "0\n"],
    ["Continue", "0\n1\n"],
    ["Continue", "0\n1\n2\n"],
    ["Continue back", "0\n1\n"],
  ]) {
    await app.press(button);
    await app.expectOutput(output);
    await expect(app.currentLine).toHaveText("i = i + 1");
  }
  await app.toggleBreakpoint(4);
  await app.press("Continue");
  await app.expectOutput("0\n1\n2\n3\n4\n");
});

test("a breakpoint set by F9 moves with its line", async ({ app, page }) => {
  await app.open("fulmar", "a = 1\nb = 2");
  await app.editor.press("ArrowDown");
  for (const key of ["F9", "ControlOrMeta+Home", "Enter"]) await page.keyboard.press(key);
  await walk(app, ["Run", "b = 2"]);
});

test("state, terminal and queue rewind, and going on reuses input and random numbers", async ({
  app,
  page,
}) => {
  await app.run("fulmar", "n = readnum()\nr = rnd(1e15)\nprintln(n + r)", "Waiting for input");
  await app.type("17");
  await expect(app.status).toHaveText("Finished");
  const output = await app.output();
  await walk(app, ["Step back", "println(n + r)"]);
  await app.expectOutput("");
  await page.getByRole("slider", { name: "Timeline" }).press("Home");
  await expect(app.queue).toContainText("17");
  await expect(app.terminal).not.toContainText("17");
  await expect(app.state).not.toContainText("n =");
  await app.press("Continue");
  await app.expectOutput(output);
  await expect(app.queue).toBeHidden();
});

test("the timeline drags through a run of millions of steps", async ({ app, page }) => {
  await app.run("fulmar", "while i < 3000000\n  i = i + 1\nend\ndone = 1");
  await walk(app, ["Step back", "done = 1"]);
  const timeline = page.getByRole("slider", { name: "Timeline" });
  const { x, y, width, height } = await timeline.boundingBox();
  await page.mouse.move(x + width - 6, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + height / 2, { steps: 10 });
  await page.mouse.up();
  await expect(app.state).toContainText(/i = 1[45]\d{5}\b/);
  await expect(app.status).toHaveText("Paused");
});

test("a run that is under way can be paused and continued", async ({ app }) => {
  await app.run("fulmar", "while 1\n  n = n + 1\nend", "Running");
  await app.press("Step");
  await expect(app.status).toHaveText("Paused", { timeout: 60_000 });
  await app.press("Continue");
  await expect(app.status).toHaveText("Running");
  await app.press("Pause");
  await expect(app.status).toHaveText("Paused");
  await app.press("Close the debugger");
  await expect(app.status).toHaveText("Stopped");
  await expect(app.stack).toBeHidden();
});

test("after an edit, Step starts the new text", async ({ app, page }) => {
  await app.open("fulmar", LOOP);
  await walk(app, ["Step", "i = 0"]);
  await app.editor.fill("other = 1");
  await expect(page.getByText("The text has changed")).toBeVisible();
  await walk(app, ["Step", "other = 1"]);
});

test("Play shows a sort as bars, at an adjustable speed", async ({ app, page }) => {
  await app.visit();
  await app.programs.selectOption("sort.fmar");
  await app.press("Step");
  await page.getByRole("checkbox", { name: "Bars" }).check();
  await app.press("Play");
  await expect(page.getByText(/^step [3-9] of/)).toBeVisible();
  await page.getByRole("slider", { name: "Speed" }).press("End");
  await expect(app.status).toHaveText("Finished", { timeout: 60_000 });
  const bars = app.state.getByRole("img").first().locator("span");
  const heights = await bars.evaluateAll((all) => all.map((bar) => bar.clientHeight));
  expect(new Set(heights).size).toBeGreaterThan(4);
  expect(heights).toEqual(heights.toSorted((a, b) => a - b));
});

test("Play halts at a breakpoint, however fast", async ({ app, page }) => {
  await app.open("fulmar", "while i < 100 i = i + 1 end\nhere = 1\nafter = 1");
  await app.toggleBreakpoint(2);
  await app.press("Step");
  await page.getByRole("slider", { name: "Speed" }).press("End");
  await walk(app, ["Play", "here = 1"]);
  await expect(app.button("Pause")).toBeDisabled();
});
