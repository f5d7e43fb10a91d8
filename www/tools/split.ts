// Splits the wasm, so that a visit downloads only the family of languages that it uses.
//
// All of a family's code is reached through the function table, since the core knows a language
// only by its traits. The common module has traps in those slots. A family's part shares its memory
// and its table, and fills the slots when it is instantiated.

import binaryen from "binaryen";

type Module = binaryen.Module;

/** The page does not call these, and they would keep a family's code in the common module. */
const UNUSED_EXPORTS = ["interp", "parse", "run"];
/** Characters of a function's text below which the optimiser may have merged it with a stranger. */
const MAX_MERGEABLE_LENGTH = 4000;
const STACK_POINTER = "__stack_pointer";
const DATA_SECTIONS = [11, 12];
const HEADER_BYTES = 8;

function listOf<Item>(count: number, at: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => at(index));
}

function functionsOf(module: Module): binaryen.FunctionInfo[] {
  return listOf(module.getNumFunctions(), (i) =>
    binaryen.getFunctionInfo(module.getFunctionByIndex(i)),
  );
}

/** Empties the function table, and gives what was in each slot from the first. */
function takeSlots(module: Module): { table: string; first: number; names: string[] } {
  if (module.getNumElementSegments() !== 1) throw new Error("expected one element segment");
  const segment = binaryen.getElementSegmentInfo(module.getElementSegmentByIndex(0));
  module.removeElementSegment(segment.name);
  const { value } = binaryen.getExpressionInfo(segment.offset) as binaryen.ConstInfo;
  return { table: segment.table, first: value as number, names: segment.data };
}

function prune(module: Module): void {
  module.runPasses(["remove-unused-module-elements"]);
}

/** Whether only this family can call the function in a slot. When in doubt, it stays common. */
function belongsTo(family: string, module: Module, name: string): boolean {
  const path = String.raw`menagerie\[\w+\]::${family}::`;
  // The list of languages needs each one's `info`.
  if (!new RegExp(path).test(name) || /drop_in_place|drop_glue|::info\b/.test(name)) return false;
  const text = binaryen.emitText(binaryen.getFunctionInfo(module.getFunction(name)).body);
  const callsOwnCode = new RegExp(String.raw`call \$"<?${path}`).test(text);
  return text.length > MAX_MERGEABLE_LENGTH || callsOwnCode;
}

/** Binaryen cannot remove data, which would overwrite the shared memory. */
function withoutData(wasm: Uint8Array): Uint8Array {
  const kept = [wasm.subarray(0, HEADER_BYTES)];
  for (let start = HEADER_BYTES; start < wasm.length; ) {
    let [end, size] = [start + 1, 0];
    for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
      byte = wasm[end++] as number;
      size += (byte & 0x7f) << shift;
    }
    end += size;
    if (!DATA_SECTIONS.includes(wasm[start] as number)) kept.push(wasm.subarray(start, end));
    start = end;
  }
  return Buffer.concat(kept);
}

function emit(module: Module): Uint8Array {
  module.runPasses(["reorder-functions"]);
  if (!module.validate()) throw new Error("the split made an invalid module");
  return module.emitBinary();
}

/** Keeps only the functions that need no family's slots, and says which family fills each slot. */
function makeCommon(common: Module, families: string[]): (string | undefined)[] {
  const { table, first, names } = takeSlots(common);
  const fillSlots = (isKept: (name: string, slot: number) => boolean): void => {
    const slots = names.map((name, slot) => (isKept(name, slot) ? name : "absent"));
    common.addActiveElementSegment(table, "slots", slots, common.i32.const(first));
  };
  const owners = names.map((name) => families.find((family) => belongsTo(family, common, name)));
  common.addFunction("absent", binaryen.none, binaryen.none, [], common.unreachable());
  common.addTableExport(table, "table");
  common.addGlobalExport(STACK_POINTER, "stack");
  for (const name of UNUSED_EXPORTS) common.removeExport(name);
  fillSlots((_, slot) => !owners[slot]);
  prune(common);
  // Some are also called directly, and so have stayed.
  takeSlots(common);
  fillSlots((name) => Boolean(common.getFunction(name)));
  return names.map((name, slot) => (common.getFunction(name) ? undefined : owners[slot]));
}

/** Keeps what these slots need, and imports as much of that as `common` has. */
function makePart(part: Module, common: Module, isOwn: (slot: number) => boolean): void {
  const { table, first, names } = takeSlots(part);
  names.forEach((name, slot) => {
    if (isOwn(slot)) {
      part.addActiveElementSegment(table, `slot ${slot}`, [name], part.i32.const(first + slot));
    }
  });
  while (part.getNumExports() > 0) {
    part.removeExport(binaryen.getExportInfo(part.getExportByIndex(0)).name);
  }
  part.addMemoryImport("0", "common", "memory");
  part.addTableImport(table, "common", "table");
  part.addGlobalImport(STACK_POINTER, "common", "stack", binaryen.i32, true);
  const shared = functionsOf(common).filter(({ name }) => part.getFunction(name));
  shared.forEach(({ name, params, results }, index) => {
    part.removeFunction(name);
    part.addFunctionImport(name, "common", String(index), params, results);
  });
  prune(part);
  shared.forEach(({ name }, index) => {
    if (part.getFunction(name) && !common.getExport(String(index))) {
      common.addFunctionExport(name, String(index));
    }
  });
}

/** Gives `common` and each family's part. `wasm` must still have its names. */
export function split(wasm: Uint8Array, families: string[]): Map<string, Uint8Array> {
  const common = binaryen.readBinary(wasm);
  const owners = makeCommon(common, families);
  const parts = families.map((family) => {
    const part = binaryen.readBinary(withoutData(wasm));
    makePart(part, common, (slot) => owners[slot] === family);
    return [family, emit(part)] as const;
  });
  return new Map([...parts, ["common", emit(common)]]);
}
