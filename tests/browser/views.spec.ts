import { expect, test } from "./support/fixtures.ts";

const SOURCE = "n = 3\nprintln(n + 4)";

test.beforeEach(({ app }) => app.open("fulmar", SOURCE));

test("lexemes are live, and linked to the source both ways", async ({ app, page }) => {
  await app.showView("Lexemes");
  const list = page.getByRole("listbox", { name: "Lexemes" });
  await list.getByRole("option", { name: "println Keyword" }).hover();
  await expect(app.editor.locator(".mark-linked")).toHaveText("println");
  await app.editor.press("End");
  await expect(list.getByRole("option", { selected: true })).toHaveText("13NumericLiteral");
  await page.keyboard.type(' "x');
  await expect(list.getByRole("option", { selected: true })).toContainText("Malformed");
});

test("the tree is linked both ways, folds, and works by keyboard", async ({ app, page }) => {
  await app.showView("Tree");
  const selected = page.getByRole("treeitem", { selected: true });
  await page.getByRole("treeitem", { name: "BIN_OP" }).click();
  await expect(app.editor.locator(".mark-linked")).toHaveText("n + 4");
  await page.keyboard.press("ArrowDown");
  await expect(selected).toContainText("SIMPLE_VAR");
  for (const key of ["ArrowUp", "ArrowLeft"]) await page.keyboard.press(key);
  await expect(page.getByRole("treeitem").last()).toContainText("BIN_OP");
  await app.editor.press("End");
  await expect(selected).toContainText(/NUMLIT_VAL.*3/);
  await page.keyboard.type("+");
  await expect(page.getByRole("tabpanel")).toContainText("no syntax error");
});

test("bytecode is linked both ways", async ({ app, page }) => {
  await app.showView("Bytecode");
  await app.editor.getByText("4").click();
  const selected = page.getByRole("listbox").getByRole("option", { selected: true });
  await selected.click();
  await expect(app.editor.locator(".mark-linked")).toContainText("4");
});

test("a long list draws only the rows near the screen", async ({ app, page }) => {
  await app.editor.fill(`${"x = 1 ".repeat(3000)}last = 2`);
  await app.showView("Lexemes");
  const list = page.getByRole("listbox");
  await list.press("Home");
  await expect(list.getByRole("option").first()).toBeInViewport();
  await list.press("End");
  await expect(list.getByRole("option", { name: "last" })).toBeInViewport();
  expect(await list.getByRole("option").count()).toBeLessThan(300);
});

test("the AST as text has named or numbered tags, and can be copied", async ({
  app,
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.showView("AST text");
  const text = page.getByRole("textbox", { name: "AST as text" });
  await expect(text).toHaveValue(/\{\s*PROGRAM,\s*\{\s*ASSN_STMT/);
  await page.getByRole("combobox", { name: "Notation" }).selectOption({ index: 1 });
  await expect(text).toHaveValue(/\{\s*1,\s*\{\s*5,/);
  await app.press("Copy");
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toBe(await text.inputValue());
});

test("Compare finds the first difference from a student's table", async ({ app, page }) => {
  await app.editor.fill("n = 3");
  await app.showView("Compare");
  const table = page.getByRole("textbox", { name: "Your parser's AST" });
  await table.fill('{PROGRAM, {ASSN_STMT, {SIMPLE_VAR, "n"}, {NUMLIT_VAL, "4"}}}');
  await expect(page.locator(".differs mark")).toHaveText('"4"');
  await expect(app.editor.locator(".mark-linked")).toHaveText("3");
  await app.editor.fill("n = 4");
  await expect(page.locator(".verdict.same")).toBeVisible();
});

test("a translation keeps comments, opens as a draft and behaves the same", async ({
  app,
  page,
}) => {
  await app.open("caracal", "# count\nfor (i = 0; i < 3; i = i + 1) { write(i); }");
  await app.showView("Translate");
  await page.getByRole("combobox", { name: "Translate to" }).selectOption("tamandua");
  await expect(page.getByRole("textbox", { name: "Translation" })).toHaveValue(/# count.*while/s);
  await app.press("Open as a draft");
  await expect(app.language).toHaveValue("tamandua");
  await app.press("Run");
  await app.expectOutput("012");
});

test("what the target cannot express is named", async ({ app, page }) => {
  await app.editor.fill("x = rnd(6)");
  await app.showView("Translate");
  await page.getByRole("combobox", { name: "Translate to" }).selectOption("caracal");
  await expect(page.getByRole("tabpanel").getByRole("status")).toContainText(/random|rnd/);
});
