import { daysOfLog, groupByDay } from "../assemble/log-days.js";
import { isUnfinished } from "../assemble/logs.js";
import { outcomesOf } from "../assemble/outcomes.js";
import { jobsOf, prepareReport } from "../assemble/prepare.js";
import { LOG_STAGES } from "../events.js";
import type { Input, Inputs } from "../inputs/input.js";
import { periodOf } from "../settings/days.js";
import { recallLog } from "../stages/recall.js";
import type { RunServices } from "../services.js";
import { type NightlyPlan, settingsFor } from "./plan.js";

/** Which inputs belong to which day. */
export interface InputsByDay {
  /** Each finished day that has a log, in order, with its logs and then its GPS tracks. */
  days: Map<string, Input[]>;
  /** The lines, sites and roads, which every day's report takes. */
  shared: Inputs;
  /** The names, without folders, of the files that are still being written. */
  unsettled: Set<string>;
  /** The names of the logs and tracks that cannot be read. They have no day. */
  refused: Set<string>;
}

/** Takes each new log through its stages, which tells its days and leaves its results ready for the reports. */
export async function groupInputsByDay(
  inputs: Inputs,
  plan: NightlyPlan,
  settledBeforeMs: number,
  services: RunServices,
): Promise<InputsByDay> {
  const { from, to, timezone } = plan.settings;
  const settings = settingsFor(plan, { from });
  const { context, inputList } = await prepareReport(inputs, settings, services);
  const unsettled = new Set(inputs.unsettled?.map((file) => file.name));
  const refused = new Set(inputList.refused.filter(({ role }) => isLogOrTrack(role)).map(({ name }) => name));
  const logs: { files: Input[]; days: string[] }[] = [];

  const jobs = await jobsOf("log", inputs, settings);
  let done = 0;
  for await (const [job, outcome] of outcomesOf("log", jobs, context, recallLog, services)) {
    const { input } = job;
    done++;
    if (isUnfinished(input, outcome, settledBeforeMs)) unsettled.add(input.file.name);
    else if ("fault" in outcome) refused.add(input.name);
    else {
      const days = await daysOfLog(job, outcome.result.read.value, timezone, services.store);
      logs.push({ files: [input, ...(job.sides ?? [])], days });
    }
    const ran = "fault" in outcome ? [] : LOG_STAGES.filter((stage) => stage in outcome.timesMs);
    const used = logs.at(-1)?.files[0] === input;
    if (ran.length > 0) services.say({ event: "log", name: input.name, done, total: jobs.length, ran, used });
  }
  const waiting = logs.filter(({ days }) => days.at(-1)! > to!).length;
  if (waiting > 0)
    services.say({ event: "note", message: `Logs that go on after ${to}, for a later run: ${waiting}.` });

  const trackInputs = new Map(inputs.found.filter(({ role }) => role === "gps").map((input) => [input.name, input]));
  const tracksOn = (day: string): Input[] => {
    if (context.tracks.length === 0) return [];
    const { startMs, endMs } = periodOf({ from: day, to: day, timezone });
    const touching = context.tracks.filter(({ firstMs, lastMs }) => firstMs < endMs && lastMs >= startMs);
    return touching.map(({ name }) => trackInputs.get(name)!);
  };
  const days = new Map<string, Input[]>();
  for (const [day, ofDay] of groupByDay(logs, plan.settings))
    days.set(day, [...ofDay.flatMap(({ files }) => files), ...tracksOn(day)]);

  // Where one folder holds everything, each new log is also found among the lines, and must not count as a change.
  const listed = new Set(inputList.inputs.map(({ role, name }) => `${role} ${name}`));
  const shared = {
    found: inputs.found.filter(
      ({ role, name }) => role === "roads" || (!isLogOrTrack(role) && listed.has(`${role} ${name}`)),
    ),
    lost: inputs.lost.filter(({ role }) => !isLogOrTrack(role)),
  };
  return { days, shared, unsettled, refused };
}

export function isLogOrTrack(role: Input["role"]): boolean {
  return role === "log" || role === "gps";
}
