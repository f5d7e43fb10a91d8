// The one function of the lint package that the page uses, as a chunk that loads on demand.

export { setDiagnostics } from "@codemirror/lint";
