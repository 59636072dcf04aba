/**
 * Brings the report of each day up to date. What a run says of a day comes from comparing the folders with the state
 * that the last whole run left, so a run that follows a killed one says what that one would have.
 */
import type { DayChange } from "../../report/nightly/changes.js";
import { sha256Of } from "../../store/hash.js";
import { isPublished } from "../../store/publish.js";
import { isRegistered } from "../../store/reports.js";
import type { Input } from "../inputs/input.js";
import { ownName } from "../inputs/names.js";
import { ALL, dated, fromRoot, settingsFor } from "./plan.js";
import { reasonsToRevise } from "./reasons.js";
import { manifestBytes, manifestIfAny, revisionName } from "./revisions.js";
import type { DayState } from "./state.js";
import type { InputsByDay } from "./inputs-by-day.js";
import { type NightlyContext, writeDay } from "./write-day.js";

const REMADE = "Its files in the store were lost, and another build made them again.";

export async function updateDays(
  known: Record<string, DayState>,
  context: NightlyContext,
): Promise<{ days: Record<string, DayState>; changes: DayChange[] }> {
  const { plan, inputsByDay, services } = context;
  const sharedHash = sha256Of(JSON.stringify([settingsFor(plan, {}), contentsOf(inputsByDay.shared.found)]));
  const { from = "", to } = plan.settings;
  // The report over all days is written last, so a store that knows it also has the files of every day's report.
  const isSameStore = isRegistered(services.store, dated(plan.out, ALL));
  const days: Record<string, DayState> = {};
  const changes: DayChange[] = [];

  for (const day of [...new Set([...Object.keys(known), ...inputsByDay.days.keys()])].sort()) {
    const before = known[day] as DayState | undefined;
    const inputs = inputsByDay.days.get(day);
    const fingerprint = inputs ? sha256Of(sharedHash, contentsOf(inputs)) : null;
    const out = dated(plan.out, day);
    const isCurrent = before?.fingerprint === fingerprint && (!inputs || (isSameStore && isPublished(out)));
    if (isCurrent || day < from || day > to! || (await waitsForUpload(out, inputsByDay))) {
      if (before) days[day] = before;
      continue;
    }
    const revisions = before?.revisions ?? [];
    const wasWritten = inputs !== undefined && (await writeDay(day, inputs, revisions.length, context));
    const added = await revisionsAfter(revisions.length, day, context);
    days[day] = { fingerprint, revisions: [...revisions, ...added] };

    const change = { day, report: fromRoot(plan, out), reasons: [], earlier: null };
    if (added.length > 0) {
      changes.push({
        ...change,
        change: "revised",
        reasons: added.flatMap(({ reasons }) => reasons),
        earlier: added[0].report,
      });
    } else if (!inputs) changes.push({ ...change, change: "without_logs" });
    else if (!before) changes.push({ ...change, change: "new" });
    else if (wasWritten) changes.push({ ...change, change: "restored" });
  }
  return { days, changes };
}

function contentsOf(inputs: Input[]): string {
  return inputs
    .map(({ role, sha256 }) => `${role} ${sha256}`)
    .sort()
    .join();
}

/** Whether a log of this report is being written again. The report must not be revised to lack it meanwhile. */
async function waitsForUpload(out: string, { unsettled }: InputsByDay): Promise<boolean> {
  if (unsettled.size === 0) return false;
  return (await manifestIfAny(out))?.inputs.some(({ name }) => unsettled.has(ownName(name))) ?? false;
}

/** The revisions on disk beyond the `known` ones, each with the reasons for which it was replaced. */
async function revisionsAfter(known: number, day: string, context: NightlyContext): Promise<DayState["revisions"]> {
  const { plan, inputsByDay } = context;
  const folders: string[] = [];
  const folderOf = (number: number): string => dated(plan.out, revisionName(day, number));
  while (manifestBytes(folderOf(known + folders.length + 1))) folders.push(folderOf(known + folders.length + 1));

  const revisions: DayState["revisions"] = [];
  for (const [index, folder] of folders.entries()) {
    const [earlier, later] = [
      await manifestIfAny(folder),
      await manifestIfAny(folders[index + 1] ?? dated(plan.out, day)),
    ];
    if (!later || JSON.stringify(earlier) === JSON.stringify(later)) break;
    const reasons = reasonsToRevise(earlier!, later, inputsByDay.refused);
    revisions.push({ report: fromRoot(plan, folder), reasons: reasons.length > 0 ? reasons : [REMADE] });
  }
  return revisions;
}
