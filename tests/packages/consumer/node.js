import init, { run } from "menagerie";

process.stdout.write(run("fulmar", "println(6 * 7)").output);
await init();
console.log(run("lua", "return 6 * 7").result[0]);
