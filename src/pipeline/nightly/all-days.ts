import { join } from "node:path";
import { InputError } from "../../domain/errors.js";
import type { Disk } from "../../store/disk.js";
import { readIfThere, staysInside } from "../../store/files.js";
import { sha256OfFile } from "../../store/hash.js";
import { type Manifest, MANIFEST_FILE } from "../../store/manifest.js";
import { isPublished } from "../../store/publish.js";
import { isRegistered } from "../../store/reports.js";
import { STAGES_FOLDER, type Store } from "../../store/store.js";
import { type AssembledReport, assembleReport } from "../assemble/assemble.js";
import { MERGE_STAGE, type Snapshot } from "../assemble/day-by-day.js";
import { reportFolderOf } from "../assemble/report-folder.js";
import type { Inputs } from "../inputs/input.js";
import { publishFolder } from "../publish-folder.js";
import { addDays } from "../settings/days.js";
import type { RunServices } from "../services.js";
import { ALL, dated, type NightlyPlan, settingsFor } from "./plan.js";
import { manifestIfAny } from "./revisions.js";

/**
 * Brings the report over all days up to date. Its period ends with `lastDay`, the latest finished day that has a log,
 * so that a night with nothing new changes nothing.
 */
export async function updateAllDays(
  inputs: Inputs,
  lastDay: string | undefined,
  plan: NightlyPlan,
  settledBeforeMs: number,
  services: RunServices,
  disk: Disk,
): Promise<AssembledReport> {
  const { store, watch } = services;
  const to = lastDay ?? plan.settings.to!;
  const starts = [plan.settings.from, plan.windowDays && addDays(to, 1 - plan.windowDays)];
  const from = starts
    .filter((day) => typeof day === "string")
    .sort()
    .at(-1);
  const settings = settingsFor(plan, { from, to, daily: true });
  const assembled = await assembleReport(inputs, settings, services, settledBeforeMs);

  await watch.time("publish", async () => {
    const out = dated(plan.out, ALL);
    const reportFolder = reportFolderOf(assembled, settings, out, plan.store);
    const { manifest, files } = reportFolder;
    // This report keeps no revisions, so a damaged one is simply written again.
    const earlier = await manifestIfAny(out).catch((error) => {
      if (error instanceof InputError) return undefined;
      throw error;
    });
    if (earlier) dropSnapshots(earlier, manifest, store, disk);
    const isUnchanged =
      isPublished(out) &&
      isRegistered(store, out) &&
      manifest.outputs.every(({ path, sha256 }) => sha256OfFile(join(out, path)) === sha256) &&
      String(readIfThere(join(out, MANIFEST_FILE))) === files.get(MANIFEST_FILE);
    if (isUnchanged) return;
    const synced = new Set(earlier?.views.flatMap((view) => view.files.map(({ path }) => path)));
    await publishFolder(out, reportFolder, store, disk, synced);
  });
  return assembled;
}

/**
 * Removes the merge snapshots that a later report no longer needs. They are large and come nightly, so they do not wait
 * for `gc`.
 */
function dropSnapshots(earlier: Manifest, later: Manifest, store: Store, disk: Disk): void {
  const snapshotsOf = ({ stages }: Manifest): Snapshot[] =>
    stages
      .filter((key) => key.startsWith(`${MERGE_STAGE}/`) && staysInside(key))
      .flatMap((key) => store.recall<Snapshot>(key) ?? []);
  const kept = snapshotsOf(later);
  for (const { key, files } of snapshotsOf(earlier)) {
    if (kept.some((snapshot) => snapshot.key === key)) continue;
    const { path } = files.state;
    if (!kept.some((snapshot) => snapshot.files.state.path === path)) disk.remove(join(store.dir, path));
    disk.remove(join(store.dir, STAGES_FOLDER, key));
  }
}
