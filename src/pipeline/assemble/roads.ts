import type { RouteCells } from "../../analysis/description/result.js";
import type { Bounds, Road } from "../../domain/road.js";
import { withLibraries } from "../../ingest/lines/gdal/uses.js";
import type { FileRecord } from "../../store/manifest.js";
import type { StageResult, Store } from "../../store/store.js";
import type { Input } from "../inputs/input.js";
import type { ResultSettings } from "../settings/schema.js";
import { stageKey } from "../stages/keys.js";
import type { Fault } from "../stages/task.js";
import { recordOutcomes, faultsOf } from "./geodata.js";
import type { StoreEntries } from "./store-entries.js";
import type { InputList } from "./input-list.js";

/** The file `roads` is the packed `Road[]`. */
type RoadsResult = StageResult<{ warnings: string[]; faults: (Fault | null)[] }, { roads: FileRecord }>;

/** The box round the drives grows in steps of this size, so that most nights reuse the roads of the night before. */
const STEP_DEG = 0.05;

/** Reads the roads round the drives, for the background of the map, unless the store has them. */
export async function loadRoads(
  inputs: Input[],
  route: RouteCells,
  { network: settings, method_version }: ResultSettings,
  { store, inputList, storeEntries }: { store: Store; inputList: InputList; storeEntries: StoreEntries },
): Promise<Road[]> {
  if (inputs.length === 0 || route.length === 0) return [];
  const bounds = boundsAround(route);
  const identities = inputs.map(({ name, sha256, file }) => [name, sha256, file.named]);
  const key = stageKey("lines", "roads", identities, method_version, settings, bounds);
  let result = store.recallWhole<RoadsResult>(key);
  if (!result) {
    const { readRoads } = await import("../../ingest/lines/read-roads.js");
    const files = inputs.map(({ file }) => file);
    const read = await withLibraries(() => readRoads(files, settings, bounds));
    const value = { warnings: read.warnings, libraries: read.libraries, faults: faultsOf(inputs, read) };
    result = { key, value, files: { roads: store.putPacked(read.roads) } };
    // A refusal may come from a temporary disk fault, so it is not cached.
    if (read.refused.length === 0) store.remember(result);
  }
  recordOutcomes(inputs, result.value, inputList);
  storeEntries.keep(result);
  return store.requirePacked<Road[]>(result.files.roads);
}

function boundsAround({ lon, lat }: RouteCells): Bounds {
  const below = (degrees: number[]): number => STEP_DEG * Math.floor(Math.min(...degrees) / STEP_DEG - 0.5);
  const above = (degrees: number[]): number => STEP_DEG * Math.ceil(Math.max(...degrees) / STEP_DEG + 0.5);
  return { west: below(lon), south: below(lat), east: above(lon), north: above(lat) };
}
