import init, { run } from "menagerie";
import wasm from "menagerie/menagerie_bg.wasm";

await init({ module_or_path: wasm });
document.body.textContent = run("fulmar", "println(6 * 7)").output;
