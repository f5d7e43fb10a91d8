// Copying text, where the browser allows it.

import { button } from "./dom.ts";

const CONFIRMATION_MS = 1500;

export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

/** Copies what `field` holds. If the clipboard is denied, it selects the text instead. */
export function copyButton(
  label: string,
  field: HTMLInputElement | HTMLTextAreaElement,
): HTMLButtonElement {
  const control = button(label, async () => {
    const copied = await copyText(field.value);
    if (!copied) field.select();
    control.textContent = copied ? "Copied" : "Press Ctrl+C";
    setTimeout(() => control.replaceChildren(label), CONFIRMATION_MS);
  });
  return control;
}
