// Text made from the program in one of several ways, to read and to copy.

import { copyButton } from "../lib/clipboard.ts";
import { el, fill, option, setText } from "../lib/dom.ts";
import { messageOf, sentence } from "../lib/text.ts";

type Choice = { id: string; name: string };

export class TextPane {
  readonly picker = el("select");
  readonly field: HTMLTextAreaElement;
  /** Buttons that need a text. */
  readonly actions: HTMLElement;
  readonly element: HTMLElement;
  private readonly refusal = el("p", { class: "verdict differs", role: "status" });
  private make: (choice: string) => string = () => "";

  constructor(pickerLabel: string, fieldLabel: string) {
    this.field = el("textarea", {
      class: "code",
      readonly: true,
      wrap: "off",
      "aria-label": fieldLabel,
    });
    this.actions = el("div", "actions", copyButton("Copy", this.field));
    const label = el("label", {}, pickerLabel, this.picker);
    this.element = el(
      "div",
      "text-pane",
      el("div", "options", label, this.actions),
      this.refusal,
      this.field,
    );
    this.picker.addEventListener("change", () => this.refresh());
  }

  /** `make` may throw an error that is fit to show. */
  update(choices: Choice[], make: (choice: string) => string): void {
    const chosen = this.picker.value;
    fill(this.picker, ...choices.map(({ id, name }) => option(id, name)));
    if (choices.some(({ id }) => id === chosen)) this.picker.value = chosen;
    this.make = make;
    this.refresh();
  }

  private refresh(): void {
    let refusal = "";
    try {
      this.field.value = this.make(this.picker.value);
    } catch (error) {
      refusal = sentence(messageOf(error));
    }
    setText(this.refusal, refusal);
    this.field.hidden = refusal !== "";
    this.actions.hidden = refusal !== "";
  }
}
