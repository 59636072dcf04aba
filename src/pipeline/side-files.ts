import { openSource } from "../ingest/files/open.js";
import { optionsFor } from "../ingest/settings.js";
import type { InputFile } from "../ingest/source.js";
import type { ResultSettings } from "./settings/schema.js";

const SIDE_ENDING = /[_-](events?|datatest|datasequence|voice|sms|cellinfo|cellscan|verbose)(?=\.\w+$)/i;

/** A file, with a name that is unique among the logs. */
interface Named {
  name: string;
  file: InputFile;
}

/**
 * Groups each log with its side files, which then do not count as logs. Only names and content decide, never paths, so
 * that a report can be rebuilt wherever its inputs lie.
 */
export async function withSideFiles<Log extends Named>(
  files: Log[],
  settings: Pick<ResultSettings, "ingest" | "timezone" | "date" | "method_version">,
): Promise<{ input: Log; sides: Log[] }[]> {
  const logs = new Map(files.map((input) => [input.name, { input, sides: [] as Log[] }]));
  for (const side of settings.ingest.side_files === "logs" ? [] : files) {
    const log = SIDE_ENDING.test(side.name) ? logs.get(side.name.replace(SIDE_ENDING, "")) : undefined;
    if (!log || SIDE_ENDING.test(log.input.name)) continue;
    const { isSideFile } = await import("../ingest/logs/side-files.js");
    if (!(await isSideFile(openSource(side.file), optionsFor(log.input.file.name, settings.ingest, settings))))
      continue;
    log.sides.push(side);
    logs.delete(side.name);
  }
  return [...logs.values()];
}

/** The name of the log to which a file of this name may belong; any other name comes back as it is. */
export function logNameOf(name: string): string {
  return name.replace(SIDE_ENDING, "");
}
