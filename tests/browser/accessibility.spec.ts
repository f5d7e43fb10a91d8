import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./support/fixtures.ts";
import { plainLink } from "./support/playground.ts";

const BUSY = `# every colour
func f() println("n is ", n + unset) end
while n < 150 list[n] = n n = n + 1 end
f()
n = readnum()`;

async function expectNoViolations(page) {
  const { violations } = await new AxeBuilder({ page }).analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`),
  );
  expect(found).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0);
}

for (const [screen, options] of [
  ["light", { colorScheme: "light" }],
  ["dark", { colorScheme: "dark" }],
  ["phone", { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true }],
] as const) {
  test.describe(screen, () => {
    test.use(options);
    test.slow();

    test("the first screen and what opens over it", async ({ app, page }) => {
      await app.visit();
      await expectNoViolations(page);
      for (const name of ["Reference", "Share", "More"]) {
        await app.press(name);
        await expect(page.locator(":popover-open, :modal")).toBeVisible();
        await expectNoViolations(page);
        await page.keyboard.press("Escape");
      }
    });

    test("the debugger, the queue, an error and each view", async ({ app, page }) => {
      await app.open("fulmar", BUSY);
      await app.type("x = “1”");
      await app.press("Run");
      await expect(app.status).toHaveText("Waiting for input");
      await app.type("5");
      await app.press("Step back");
      await page.getByRole("checkbox", { name: "Bars" }).check();
      await app.showInputs();
      await expect(app.queue).toBeVisible();
      for (const view of ["Lexemes", "Tree", "AST text", "Bytecode", "Compare", "Translate"]) {
        await app.showView(view);
        await expectNoViolations(page);
      }
    });
  });
}

for (const mode of ["embed", "present"]) {
  test(`${mode} mode`, async ({ app, page }) => {
    await app.visit(`${plainLink("fulmar", BUSY)}&${mode}&step=20`);
    await expect(app.stack).toBeVisible();
    await expectNoViolations(page);
  });
}

test("every language's colour is readable, light and dark", async ({ app, page }) => {
  test.slow();
  await app.visit();
  for (const label of await app.language.getByRole("option").allTextContents()) {
    await app.language.selectOption({ label });
    for (const colorScheme of ["light", "dark"] as const) {
      await page.emulateMedia({ colorScheme });
      await expectNoViolations(page);
    }
  }
});

test("the keyboard alone reaches the main controls", async ({ app, page }) => {
  await app.visit();
  const reached: string[] = [];
  for (let presses = 0; presses < 20; presses++) {
    await page.keyboard.press("Tab");
    reached.push(
      await page.evaluate(
        () => document.activeElement.ariaLabel ?? document.activeElement.textContent,
      ),
    );
  }
  const wanted = ["Language", "Share", "Run", "Step", "Program", "Terminal input", "Reset state"];
  expect(reached.filter((name) => wanted.includes(name)).slice(0, wanted.length)).toEqual(wanted);
  await page.keyboard.press("F8");
  await expect(app.status).toHaveText("Paused");
  await page.keyboard.press("Control+.");
  await expect(app.status).toHaveText("Stopped");
});

test("the panes can be resized by dragging and by the keyboard", async ({ app, page }) => {
  await app.visit();
  const before = await app.terminal.boundingBox();
  await page.getByRole("separator", { name: "Width of the editor" }).hover();
  await page.mouse.down();
  await page.mouse.move(before.x - 200, 300);
  await page.mouse.up();
  await page.getByRole("separator", { name: "Height of the output" }).press("ArrowDown");
  const after = await app.terminal.boundingBox();
  expect(after.width - before.width).toBeGreaterThan(180);
  expect(after.height - before.height).toBeGreaterThan(20);
});
