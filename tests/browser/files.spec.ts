import { readFileSync } from "node:fs";
import { expect, test } from "./support/fixtures.ts";

const CLEAN = 'x = 1\nprintln("café")';

test.beforeEach(({ app }) => app.open("nilgai", ""));

for (const [form, name, contents] of [
  ["a byte-order mark", "prog.fmar", `\ufeff${CLEAN}`],
  ["UTF-16", "prog.fmar", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
  ["Windows-1252", "prog.fmar", Buffer.from(CLEAN, "latin1")],
  ["CRLF", "prog.fmar", CLEAN.replace("\n", "\r\n")],
  ["bare CR", "prog.fmar", CLEAN.replace("\n", "\r")],
  ["a name in capitals", "PROG.FMAR", CLEAN],
  [".txt after its name", "prog.fmar.txt", CLEAN],
] as const) {
  test(`a file with ${form} opens as the clean file, and :run finds it`, async ({ app }) => {
    await app.openFile(name, contents);
    await expect(app.language).toHaveValue("fulmar");
    await app.expectText(CLEAN);
    await app.programs.selectOption("hello.fmar");
    await app.type(":run prog");
    await app.expectOutput("café\n");
  });
}

test("a file that is no program is refused, and the text stays", async ({ app, page }) => {
  await app.editor.fill("mine = 1;");
  await app.openFile("photo.fmar", Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"));
  await expect(page.getByRole("alert")).toContainText(/photo.fmar is .*image, not a program/);
  await app.expectText("mine = 1;");
});

test("a file whose language cannot be told says so", async ({ app }) => {
  await app.openFile("notes.txt", "x = 1;");
  await expect(app.notices).toContainText("language of notes.txt cannot be told");
  await app.expectText("x = 1;");
});

test("a file dropped on the editor opens beside the draft", async ({ app, page }) => {
  await app.editor.fill("mine = 1;");
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["dropped = 1;"], "dropped.ngai"));
    return transfer;
  });
  await app.editor.dispatchEvent("drop", { dataTransfer });
  await app.expectText("dropped = 1;");
  await expect(app.programs).toContainText("mine = 1;");
});

test("Download gives the text, with the language's extension", async ({ app, page }) => {
  await app.editor.fill('output("🦊");');
  const [download] = await Promise.all([page.waitForEvent("download"), app.press("Download")]);
  expect(download.suggestedFilename()).toMatch(/\.ngai$/);
  expect(readFileSync(await download.path(), "utf8")).toBe('output("🦊");');
});
