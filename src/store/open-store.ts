import { join } from "node:path";
import { InputError } from "../domain/errors.js";
import { claim, liveClaims } from "./claim.js";
import type { Disk } from "./disk.js";
import { namesIn, readIfThere, usersNamesIn } from "./files.js";
import { refuseNewerFormat, STORE_FORMAT_VERSION } from "./manifest.js";
import { REPORTS_FOLDER, STAGES_FOLDER, Store, TEMPORARY_FOLDER } from "./store.js";

export const STORE_MARKER = "store.json";
export const CLAIMS_FOLDER = "claims";
/** The folders of files that are named by their hash. */
export const DATA_FOLDERS = ["samples", "fixes", "events", "rejects", "tables", "cache"];

const MARKER_TEXT = `${JSON.stringify({ format: "driveline-store", format_version: STORE_FORMAT_VERSION })}\n`;

/** Whether the folder is a store, even one whose first run died or whose marker is damaged. */
export function isStore(dir: string): boolean {
  if (String(readIfThere(join(dir, STORE_MARKER))).includes("driveline-store")) return true;
  const names = usersNamesIn(dir);
  const ours = [STORE_MARKER, CLAIMS_FOLDER, TEMPORARY_FOLDER, STAGES_FOLDER, REPORTS_FOLDER, ...DATA_FOLDERS];
  return names.includes(CLAIMS_FOLDER) && names.every((name) => ours.includes(name));
}

/** Refuses a folder of other files, and a store of a newer format. It writes nothing. */
export function checkStore(dir: string): void {
  if (usersNamesIn(dir).length > 0 && !isStore(dir)) {
    throw new InputError("holds other files, so it cannot be a store", {
      file: dir,
      remedy: "Give --store a new folder.",
    });
  }
  const marker = join(dir, STORE_MARKER);
  const version = /"format_version":\s*(\d+)/.exec(String(readIfThere(marker)))?.[1];
  if (version) refuseNewerFormat(marker, Number(version), STORE_FORMAT_VERSION);
}

/** Does some work on a store, making it if need be. Runs share a store; `gc` has it alone. */
export async function withStore<Result>(
  dir: string,
  purpose: "run" | "gc",
  disk: Disk,
  work: (store: Store) => Promise<Result>,
): Promise<Result> {
  checkStore(dir);
  const claims = join(dir, CLAIMS_FOLDER);
  const ours = await claim(disk, claims, purpose, purpose === "run" ? ["gc"] : ["gc", "run"]);
  const temporary = join(dir, TEMPORARY_FOLDER);
  try {
    // Listed before the claims are, so that a run which starts in between is not taken for dead.
    const owners = namesIn(temporary);
    const alive = liveClaims(disk, claims);
    for (const owner of owners) if (!alive.includes(owner)) disk.remove(join(temporary, owner));

    const store = new Store(dir, ours.id, disk);
    if (String(readIfThere(join(dir, STORE_MARKER))) !== MARKER_TEXT) store.write(STORE_MARKER, MARKER_TEXT);
    return await work(store);
  } finally {
    ours.release();
    disk.remove(join(temporary, ours.id));
  }
}

/** Whether any run is at work on the store. */
export function isInUse(dir: string, disk: Disk): boolean {
  return liveClaims(disk, join(dir, CLAIMS_FOLDER)).length > 0;
}
