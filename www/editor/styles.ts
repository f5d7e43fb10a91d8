// Mounts CodeMirror's styles without a <style> element, which the page's policy forbids.

import { StyleModule } from "style-mod";

export function adoptEditorStyles(): void {
  const sheet = new CSSStyleSheet();
  document.adoptedStyleSheets.push(sheet);
  let mounted = "";
  StyleModule.mount = (_root, modules): void => {
    const rules = [modules].flat().map((module) => module.getRules());
    // In a layer, they yield to the page's own rules whatever their specificity.
    const css = `@layer editor {${rules.join("\n")}}`;
    if (css !== mounted) sheet.replaceSync(css);
    mounted = css;
  };
}
