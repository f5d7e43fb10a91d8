import { expect, test } from "./support/fixtures.ts";

test("a program reads input and shows its result and globals", async ({ app }) => {
  const source = "var later;\nvar n = readnum();\nfunction main() { return n * n * n; }";
  await app.run("scis", source, "Waiting for input");
  await app.type("10000000");
  await expect(app.terminal.locator(".result")).toHaveText("1000000000000000000000");
  await expect(app.state).toContainText("later declared, no value yet");
  await expect(app.state).toContainText("n = 10000000");
  await expect(app.state).toContainText("return n * n * n;");
});

test("an error is named, marked and traced, and the state stays usable", async ({ app }) => {
  const source =
    "var kept = 4;\nfunction f() {\n  var x;\n  return x;\n}\nfunction main() { return f(); }";
  await app.run("scis", source, "Run-time error");
  await expect(app.terminal.locator(".cause")).toContainText(/line 4.*\bx\b/);
  await expect(app.terminal.locator(".call")).toContainText(["in f, line 4", "in main, line 6"]);
  await expect(app.editor.locator(".mark-fault")).toHaveText("x");
  await app.type("if (true) {", "println(kept);", "}");
  await app.expectOutput("4\n");
});

test("the debugger shows locals, and the AST is an S-expression", async ({ app, page }) => {
  await app.open("scis", "function f(a) {\n  var b = a + 1;\n  return b;\n}\nreturn f(5);");
  await app.toggleBreakpoint(3);
  await app.press("Run");
  await expect(app.stack).toContainText("a = 5 b = 6");
  await app.press("Step back");
  await expect(app.stack).not.toContainText("b = 6");
  await app.showView("AST text");
  await expect(page.getByRole("textbox", { name: "AST as text" })).toHaveValue(/\(funcall f 5\)/);
  await expect(page.getByRole("tab")).toHaveText(["Lexemes", "Tree", "AST text", "Bytecode"]);
});
