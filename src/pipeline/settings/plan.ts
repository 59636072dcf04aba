import { dirname, join, resolve } from "node:path";
import { InputError } from "../../domain/errors.js";
import type { InputRole } from "../../domain/provenance.js";
import { isRecord, type Section } from "../../domain/section.js";
import { type KeyLocator, parseSettingsFile } from "../../ingest/settings-file.js";
import { checkRunSettings } from "./check.js";
import { periodOf, resolveDay } from "./days.js";
import { DEFAULT_OUT, type PipelineSettings, pipelineSettings, type ResultSettings } from "./schema.js";

export const DATE_MARK = "{date}";

/** A run's settings with nothing left open: paths are absolute, and days are dates. */
export interface Plan {
  patterns: Record<InputRole, string[]>;
  out: string;
  store: string;
  bundle?: string;
  jobs?: number;
  queue?: string;
  queueWaitS: number;
  settleS: number;
  /** How many days the nightly report over all days takes; all of them if left out. */
  windowDays?: number;
  /** The pipeline file, which is no log even where it lies among them. */
  file?: string;
  settings: ResultSettings;
}

/**
 * Resolves a run's settings. Paths in the file are relative to it; those of `overrides`, which outrank it, to the
 * working folder. For `nightly`, which covers many days, `DATE_MARK` is left in the paths, and a `from` that moves with
 * the clock is ignored.
 */
export async function planRun(
  file: string | undefined,
  overrides: PipelineSettings,
  nowMs: number,
  command: "run" | "nightly" = "run",
): Promise<Plan> {
  const given = Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined));
  const parsed = file === undefined ? undefined : await parseSettingsFile(file);
  if (parsed && !isRecord(parsed.value)) {
    throw new InputError("is not a pipeline file", { file, remedy: "Write one with `driveline init`." });
  }
  const locate: KeyLocator = (path) => (parsed && !holds(given, path) ? parsed.locate(path) : {});
  const checked = checkRunSettings(merge(withoutBlanks(parsed?.value ?? {}), given), pipelineSettings, locate);
  const { logs, gps, lines, sites, roads, out, store, bundle, ...others } = checked;
  const { jobs, queue, queue_wait_s, settle_s, nightly, ...settings } = others;

  const zone = settings.timezone ?? "UTC";
  if (command === "nightly" && (settings.from === "yesterday" || settings.from === "today")) delete settings.from;
  if (settings.from) settings.from = resolveDay(settings.from, zone, nowMs);
  if (settings.to) settings.to = resolveDay(settings.to, zone, nowMs);
  periodOf(settings);
  const date = settings.to ?? settings.from ?? resolveDay("today", zone, nowMs);
  const days: Record<string, string> = { date, from: settings.from ?? date, to: settings.to ?? date };
  const absolute = (key: string, path: string): string =>
    resolve(
      file === undefined || key in given ? "." : dirname(file),
      path.replace(/\{(date|from|to)\}/g, (_, name) => (command === "nightly" ? DATE_MARK : days[name])),
    );
  const all = (key: string, paths: string | string[]): string[] => [paths].flat().map((path) => absolute(key, path));

  const patterns = {
    log: all("logs", logs),
    gps: all("gps", gps),
    lines: all("lines", lines),
    sites: all("sites", sites),
    roads: all("roads", roads),
  };
  const outDir = absolute("out", out ?? DEFAULT_OUT);
  return {
    patterns,
    out: outDir,
    store: store ? absolute("store", store) : join(outDir, "store"),
    bundle: bundle && absolute("bundle", bundle),
    jobs,
    queue,
    queueWaitS: queue_wait_s,
    settleS: settle_s,
    windowDays: nightly?.window_days,
    file: file && resolve(file),
    settings,
  };
}

export function requireLogs({ patterns }: Plan): void {
  if (patterns.log.length > 0) return;
  throw new InputError("no logs are named", { remedy: "Give them with --logs, or under `logs` in a pipeline file." });
}

/** An unfinished log that changed after this time is left for a later run. */
export function settledBeforeMs({ settleS }: Plan, nowMs: number): number {
  return settleS > 0 ? nowMs - 1000 * settleS : Infinity;
}

/** Drops keys with no value, as a section has when all its lines are comments. */
function withoutBlanks(value: unknown): Section {
  return Object.fromEntries(Object.entries(value as Section).filter(([, item]) => item !== null));
}

function merge(base: Section, over: Section): Section {
  const merged = Object.entries(over).map(([key, value]) => {
    const under = base[key];
    return [key, isRecord(value) && isRecord(under) ? merge(under, value) : value];
  });
  return { ...base, ...Object.fromEntries(merged) };
}

function holds(value: unknown, path: readonly PropertyKey[]): boolean {
  return path.reduce((parent, key) => (parent as Record<PropertyKey, unknown> | undefined)?.[key], value) !== undefined;
}
