// Compares our numbers, in the wasm package, with those of the real Lua 5.4 that wasmoon holds.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { LuaFactory } from "wasmoon";
import { initSync, run } from "../../pkg/menagerie.js";

initSync({ module: readFileSync(new URL("../../pkg/menagerie_bg.wasm", import.meta.url)) });
const lua = await new LuaFactory().createEngine();
after(() => lua.global.close());

lua.doStringSync(`
  local function whole(x)
    if math.type(x) == "integer" or x ~= x then return x end
    return x < 0 and math.ceil(x) or math.floor(x)
  end
  local function shown(x) return x ~= x and "nan" or tostring(x) end
  local function read(text) return whole(tonumber(text) or 0) end
  function converted(text) return shown(read(text)) end
  function computed(left, operator, right)
    left, right = read(left), read(right)
    if right == 0 and (operator == "/" or operator == "%") then return "0" end
    local value = load("local a, b = ... return a " .. operator:gsub("!", "~") .. " b")(left, right)
    if type(value) == "boolean" then return value and "1" or "0" end
    return shown(whole(value))
  end
`);
const [converted, computed] = ["converted", "computed"].map((name) => lua.global.get(name));

let state = 331n;
function randomBits(bits) {
  state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
  return state >> BigInt(64 - bits);
}

const edges = [0n, 2n, 31n, 32n, 52n, 53n, 62n, 63n, 64n].flatMap((bits) =>
  [-1n, 0n, 1n].map((offset) => 2n ** bits + offset),
);
const scattered = [5, 20, 40, 51, 54, 60, 63].map(randomBits);
const magnitudes = [...edges, ...scattered, "1e19", "3e30", "1e308", "1e999"];
const operands = magnitudes.flatMap((magnitude) => [`${magnitude}`, `-${magnitude}`]);

for (const operator of ["+", "-", "*", "/", "%", "==", "!=", "<", "<=", ">", ">="]) {
  test(`${operator} gives what Lua 5.4 gives`, () => {
    for (const right of operands) {
      // A literal operand and a variable take different instructions.
      const literal = right === "-9223372036854775808" ? "b" : right;
      const source = `b = readnum()
        while n < ${operands.length} a = readnum() n = n + 1
          println(a ${operator} b, " ", a ${operator} ${literal})
        end`;
      const lines = run("fulmar", source, { input: [right, ...operands] }).output.split("\n");
      operands.forEach((left, index) => {
        const expected = computed(left, operator, right);
        assert.equal(lines[index], `${expected} ${expected}`, `${left} ${operator} ${right}`);
      });
    }
  });
}

test("a line of input becomes the number that Lua 5.4 makes of it", () => {
  const pieces = [..."0179fepP.+- \t", "0x", "0X", "99999999999", "ffffffff", "inf", "nan"];
  const piece = () => pieces[Number(randomBits(16)) % pieces.length];
  const input = Array.from({ length: 20_000 }, (_, index) =>
    Array.from({ length: 1 + (index % 6) }, piece).join(""),
  );
  const source = `while n < ${input.length} println(readnum()) n = n + 1 end`;
  const lines = run("fulmar", source, { input }).output.split("\n");
  input.forEach((text, index) => {
    assert.equal(lines[index], converted(text), JSON.stringify(text));
  });
});
