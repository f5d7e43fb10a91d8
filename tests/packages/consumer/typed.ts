import { type Int, parse, run, type State } from "menagerie";

const state: State = run("fulmar", "x = 1").state;
export const x: Int | undefined = run("fulmar", "x = x + 1", { state, seed: 1 }).state.v.x;
export const line: number | undefined = parse("lua", "x =").diagnostics[0]?.line;

// @ts-expect-error: the input is a list of lines
run("fulmar", "", { input: 7 });
// @ts-expect-error: there is no such status
export const isFine = run("fulmar", "").status === "fine";
