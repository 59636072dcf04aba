/**
 * The earlier reports of a day lie beside its own, as DAY.rev1, DAY.rev2 and so on. At that depth the relative paths
 * in their manifests still hold, so each is kept byte for byte.
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../domain/errors.js";
import type { Disk } from "../../store/disk.js";
import { readIfThere, staysInside } from "../../store/files.js";
import { type Manifest, MANIFEST_FILE, readManifest } from "../../store/manifest.js";
import { checkReportFolder, publishReport } from "../../store/publish.js";
import { registerReport } from "../../store/reports.js";
import type { Store } from "../../store/store.js";
import { dated, type NightlyPlan } from "./plan.js";

/** What stands for `{date}` in a revision's folder. Numbers count from 1. */
export function revisionName(day: string, number: number): string {
  return `${day}.rev${number}`;
}

export function manifestBytes(dir: string): Buffer | undefined {
  return readIfThere(join(dir, MANIFEST_FILE));
}

/** A report's manifest; undefined where there is no report. A damaged one throws, so that it is never written over. */
export async function manifestIfAny(dir: string): Promise<Manifest | undefined> {
  if (!existsSync(join(dir, MANIFEST_FILE))) return undefined;
  return readManifest(dir).catch((error) => {
    if (!(error instanceof InputError) || error.problem !== "is damaged") throw error;
    throw new InputError(error.problem, { ...error.place, remedy: "Restore its folder, or move that away." });
  });
}

/** Copies a day's report to its next revision after `known`, unless a run that was killed has done so. */
export async function saveAsRevision(
  day: string,
  manifest: Manifest,
  known: number,
  { out, bundle }: NightlyPlan,
  store: Store,
  disk: Disk,
): Promise<void> {
  const source = dated(out, day);
  const ownBytes = manifestBytes(source)!;
  let number = known + 1;
  while (manifestBytes(dated(out, revisionName(day, number)))?.equals(ownBytes) === false) number++;
  const name = revisionName(day, number);
  const target = dated(out, name);
  checkReportFolder(target);

  if (bundle && !manifestBytes(target) && existsSync(dated(bundle, day))) {
    disk.makeFolder(join(dated(bundle, name), ".."));
    disk.rename(dated(bundle, day), dated(bundle, name));
  }
  const paths = manifest.outputs.map(({ path }) => path);
  // A report that `run` wrote may have a store of its own inside it.
  const viewFiles = manifest.views.flatMap((view) => view.files.map(({ path }) => `${manifest.store}/${path}`));
  const files = new Map<string, Uint8Array>();
  for (const path of [...paths, ...viewFiles, MANIFEST_FILE].filter(staysInside)) {
    const bytes = readIfThere(join(source, path));
    if (bytes) files.set(path, bytes);
  }
  await store.sync([registerReport(store, target)]);
  await publishReport(target, files, disk);
}
