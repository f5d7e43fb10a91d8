// The part of fengari that the benchmark uses. It ships no types.

declare module "fengari" {
  type State = { readonly brand: "lua_State" };
  export function to_luastring(text: string): Uint8Array;
  export const lua: { lua_tojsstring(state: State, index: number): string };
  export const lualib: { luaL_openlibs(state: State): void };
  export const lauxlib: {
    luaL_newstate(): State;
    /** Truthy after an error. */
    luaL_dostring(state: State, source: Uint8Array): number;
  };
}
