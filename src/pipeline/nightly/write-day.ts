import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Disk } from "../../store/disk.js";
import { resolveStored } from "../../store/files.js";
import { type Manifest, MANIFEST_FILE } from "../../store/manifest.js";
import { checkReportFolder, finishPublishing } from "../../store/publish.js";
import { registerReport } from "../../store/reports.js";
import { assembleReport, identityOf } from "../assemble/assemble.js";
import type { ListedInput } from "../assemble/input-list.js";
import { reportFolderOf } from "../assemble/report-folder.js";
import type { Input } from "../inputs/input.js";
import { publishFolder } from "../publish-folder.js";
import type { RunServices } from "../services.js";
import { dated, type NightlyPlan, settingsFor } from "./plan.js";
import { reasonsToRevise } from "./reasons.js";
import { saveAsRevision, manifestBytes, manifestIfAny } from "./revisions.js";
import type { InputsByDay } from "./inputs-by-day.js";

/** What every day's update works with. */
export interface NightlyContext {
  plan: NightlyPlan;
  inputsByDay: InputsByDay;
  services: RunServices;
  disk: Disk;
}

/**
 * Writes a day's report, unless one from the same inputs and settings is there, and returns whether it did. `revisions`
 * counts the day's earlier reports that the last complete run knew of.
 */
export async function writeDay(
  day: string,
  dayInputs: Input[],
  revisions: number,
  context: NightlyContext,
): Promise<boolean> {
  const { plan, inputsByDay, services, disk } = context;
  const { store, watch } = services;
  const out = dated(plan.out, day);
  checkReportFolder(out);
  await finishPublishing(out, disk);
  const earlier = await manifestIfAny(out);
  const settings = settingsFor(plan, { from: day, to: day });
  const isUpToDate = (listed: ListedInput[]): boolean =>
    earlier !== undefined &&
    reasonsToRevise(earlier, { inputs: listed.map(identityOf), settings }, inputsByDay.refused).length === 0 &&
    hasItsViews(out, earlier);

  const inputs = { ...inputsByDay.shared, found: [...dayInputs, ...inputsByDay.shared.found] };
  const assembled = isUpToDate([...inputs.found, ...inputs.lost])
    ? undefined
    : await assembleReport(inputs, settings, services);
  // This is checked again, since only assembling a report tells which files of roads it lists.
  if (!assembled || isUpToDate(assembled.inputs)) {
    await store.sync([registerReport(store, out)]);
    return false;
  }

  await watch.time("publish", async () => {
    const reportFolder = reportFolderOf(assembled, settings, out, plan.store);
    if (earlier && String(manifestBytes(out)) !== reportFolder.files.get(MANIFEST_FILE))
      await saveAsRevision(day, earlier, revisions, plan, store, disk);
    // The bundle comes first, since the next run takes a day whose report is there to be done.
    if (plan.bundle) {
      const { writeBundle } = await import("../audit/bundle.js");
      await writeBundle(dated(plan.bundle, day), assembled, reportFolder, store, disk);
    }
    await publishFolder(out, reportFolder, store, disk);
  });
  return true;
}

function hasItsViews(dir: string, { store, views }: Manifest): boolean {
  const storeDir = resolveStored(dir, store);
  return views.every((view) => view.files.every(({ path }) => existsSync(join(storeDir, path))));
}
