import { InputError } from "../../domain/errors.js";
import type { LinesLeftOut } from "../../domain/power-line.js";
import type { Sector } from "../../domain/site.js";
import { type LineVertices, lineVerticesOf } from "../../geo/line-vertices.js";
import type { FileOutcomes } from "../../ingest/files/read-each.js";
import { withLibraries } from "../../ingest/lines/gdal/uses.js";
import { type IngestSettings, ownOptionsFor } from "../../ingest/settings.js";
import type { FileRecord } from "../../store/manifest.js";
import type { StageResult, Store } from "../../store/store.js";
import { hasChanged, type Input, reasonOf } from "../inputs/input.js";
import type { ResultSettings } from "../settings/schema.js";
import { stageKey } from "../stages/keys.js";
import type { Fault } from "../stages/task.js";
import type { InputList } from "./input-list.js";

interface LinesValue {
  leftOut: LinesLeftOut;
  warnings: string[];
  synthetic: boolean;
  /** The optional libraries that read the files. */
  libraries?: string[];
  /** The fault of each input, in order, or null for one that was used. */
  faults: (Fault | null)[];
}

/** The file `vertices` is the packed `LineVertices`. */
export type LinesResult = StageResult<LinesValue, { vertices: FileRecord }>;

/** Reads the power lines, unless the store has them, and records in `inputList` what became of each file. */
export async function loadLines(
  inputs: Input[],
  { network: settings, method_version }: ResultSettings,
  store: Store,
  inputList: InputList,
): Promise<LinesResult> {
  const key = stageKey(
    "lines",
    inputs.map(({ name, sha256, file }) => [name, sha256, file.named]),
    method_version,
    settings,
  );
  let result = store.recallWhole<LinesResult>(key);
  if (!result) {
    const { readLines } = await import("../../ingest/lines/read-lines.js");
    const read = await withLibraries(() =>
      readLines(
        inputs.map(({ file }) => file),
        settings,
      ),
    );
    const { leftOut, warnings, synthetic, libraries } = read;
    const value = { leftOut, warnings, synthetic, libraries, faults: faultsOf(inputs, read) };
    result = { key, value, files: { vertices: store.putPacked(lineVerticesOf(read.lines) satisfies LineVertices) } };
    // A refusal may come from a temporary disk fault, so it is not cached.
    if (read.refused.length === 0) store.remember(result);
  }
  recordOutcomes(inputs, result.value, inputList);
  return result;
}

/** Reads the tables of sites. The file `sectors` is the packed `Sector[]`. */
export async function loadSites(
  inputs: Input[],
  settings: IngestSettings,
  store: Store,
  inputList: InputList,
): Promise<{ sectors: FileRecord; synthetic: boolean }> {
  if (inputs.length === 0) return { sectors: store.putPacked([]), synthetic: false };
  const { readSites } = await import("../../ingest/sites/read-sites.js");
  const read = await readSites(
    inputs.map(({ file }) => file),
    (name) => ownOptionsFor(name, settings),
  );
  recordOutcomes(inputs, { warnings: read.warnings, faults: faultsOf(inputs, read) }, inputList);
  return { sectors: store.putPacked(read.sectors satisfies Sector[]), synthetic: read.synthetic };
}

/** Gives the fault of each input, or null for one that was read. Throws if a file changed meanwhile. */
export function faultsOf(inputs: Input[], { strays, refused }: FileOutcomes): (Fault | null)[] {
  const changed = inputs.find(hasChanged);
  if (changed) {
    throw new InputError("changed while it was being read", {
      file: changed.name,
      remedy: "Run again once it is whole.",
    });
  }
  return inputs.map(({ file }) => {
    const stray = strays.find((outcome) => outcome.file === file);
    const outcome = stray ?? refused.find((outcome) => outcome.file === file);
    return outcome ? { fault: stray ? "stray" : "refused", reason: reasonOf(outcome.error, file) } : null;
  });
}

export function recordOutcomes(
  inputs: Input[],
  { faults, warnings, libraries }: Pick<LinesValue, "faults" | "warnings" | "libraries">,
  inputList: InputList,
): void {
  faults.forEach((fault, index) => {
    const input = { ...inputs[index], libraries };
    if (fault) inputList.setAside(input, fault);
    else inputList.use(input);
  });
  for (const warning of warnings) inputList.warn(warning);
}
