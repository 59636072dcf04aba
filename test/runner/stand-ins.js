import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { assembleFields } from "../../scripts/wasm.mjs";

/** Writes what a run reads of dist/ into a temporary folder: the true WebAssembly, and a report's browser code empty. */
export default async function writeStandIns(project) {
  const folder = mkdtempSync(join(tmpdir(), "unbuilt-"));
  process.env.DRIVELINE_UNBUILT = folder;
  mkdirSync(join(folder, "browser"));
  for (const name of ["report.js", "report.css"]) writeFileSync(join(folder, "browser", name), "");
  const assemble = async () => writeFileSync(join(folder, "fields.wasm"), await assembleFields());
  await assemble();
  project.onTestsRerun(assemble);
}
