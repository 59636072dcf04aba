import type { AnalysisContext } from "../../analysis/context.js";
import { InputError } from "../../domain/errors.js";
import type { InputRole } from "../../domain/provenance.js";
import { checkExposure } from "../../exposure/check.js";
import { optionsFor } from "../../ingest/settings.js";
import type { Input, Inputs } from "../inputs/input.js";
import { periodOf } from "../settings/days.js";
import type { ResultSettings } from "../settings/schema.js";
import { withSideFiles } from "../side-files.js";
import type { RunContext } from "../stages/context.js";
import type { LogJob } from "../stages/results.js";
import { analysisContextOf } from "../stages/stage-context.js";
import type { RunServices } from "../services.js";
import { type LinesResult, loadLines, loadSites } from "./geodata.js";
import { StoreEntries } from "./store-entries.js";
import { InputList } from "./input-list.js";
import { loadTracks } from "./tracks.js";

/** The lines, sites, tracks and bookkeeping that are set up before the first log is read. */
export interface PreparedReport {
  inputList: InputList;
  storeEntries: StoreEntries;
  lines: LinesResult;
  sites: Awaited<ReturnType<typeof loadSites>>;
  context: RunContext;
  analysis: AnalysisContext;
}

/** Reads the lines, the sites and the separate GPS tracks, which all logs share. */
export async function prepareReport(
  inputs: Inputs,
  settings: ResultSettings,
  services: RunServices,
): Promise<PreparedReport> {
  const { store, watch } = services;
  const inputList = new InputList(services.say);
  const storeEntries = new StoreEntries(store);
  const ofRole = (role: InputRole): Input[] => inputs.found.filter((input) => input.role === role);
  for (const input of inputs.lost) inputList.refuse(input, input.reason);

  const lines = await watch.time("lines", () => loadLines(ofRole("lines"), settings, store, inputList));
  if (!lines.value.faults.includes(null) && [...inputs.found, ...inputs.lost].some(({ role }) => role === "lines")) {
    inputList.noteStrays();
    throw nothingReadable("file of power lines", "--lines");
  }
  const sites = await watch.time("lines", () => loadSites(ofRole("sites"), settings.ingest, store, inputList));
  const { method_version, locate, join, exposure, analysis: analysisSettings, targets } = settings;
  const context: RunContext = {
    settings: { method_version, locate, join, exposure, analysis: analysisSettings, targets },
    period: periodOf(settings),
    vertices: lines.files.vertices,
    sectors: sites.sectors,
    tracks: [],
  };
  const analysis = watch.time("lines", () => analysisContextOf(context, store));
  for (const warning of checkExposure(analysis.network, exposure)) inputList.warn(warning);

  storeEntries.keep(lines);
  context.tracks = await loadTracks(await jobsOf("gps", inputs, settings), context, storeEntries, inputList, services);
  return { inputList, storeEntries, lines, sites, context, analysis };
}

export async function jobsOf(role: "log" | "gps", { found }: Inputs, settings: ResultSettings): Promise<LogJob[]> {
  const inputs = found.filter((input) => input.role === role);
  const jobs = role === "log" ? await withSideFiles(inputs, settings) : inputs.map((input) => ({ input }));
  return jobs.map((job) => ({ ...job, options: optionsFor(job.input.file.name, settings.ingest, settings) }));
}

export function nothingReadable(kind: string, flag: string): InputError {
  return new InputError(`no ${kind} could be read`, {
    remedy: `Check what ${flag} names; \`driveline inspect FILE\` shows how a file is read.`,
  });
}
