import { readFileSync } from "node:fs";
import loadWabt from "wabt";

/** The bytes of dist/fields.wasm. */
export async function assembleFields() {
  const text = readFileSync(new URL("../src/ingest/text/fields.wat", import.meta.url), "utf8");
  const fields = (await loadWabt()).parseWat("fields.wat", text);
  fields.validate();
  return fields.toBinary({}).buffer;
}
