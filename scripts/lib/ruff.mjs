// Runs Ruff's WebAssembly build, for systems that package no ruff:  node ruff.mjs PACKAGE_FOLDER FILE...
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const [folder, ...files] = process.argv.slice(2);
const { Workspace, PositionEncoding } = createRequire(`${folder}/`)("@astral-sh/ruff-wasm-nodejs");
// Each value in ruff.toml is also valid JSON.
const settings = {};
for (const [, path, value] of readFileSync("ruff.toml", "utf8").matchAll(/^([a-z.-]+) = (.*)$/gm)) {
  const keys = path.split(".");
  const last = keys.pop();
  keys.reduce((table, key) => (table[key] ??= {}), settings)[last] = JSON.parse(value);
}
const workspace = new Workspace(settings, PositionEncoding.Utf32);
for (const file of files) {
  for (const finding of workspace.check(readFileSync(file, "utf8"))) {
    console.error(`${file}:${finding.start_location.row}: ${finding.code} ${finding.message}`);
    process.exitCode = 1;
  }
}
