import type { Inference } from "../analysis/inference/result.js";
import type { Lag } from "../analysis/lag/result.js";
import type { LogRecord } from "../domain/provenance.js";
import { round } from "../domain/round.js";
import type { LocateSettings } from "../geo/locate-settings.js";
import { matches } from "../ingest/settings.js";

const MAX_LOGS_NAMED = 4;

type LogFixes = Pick<LogRecord, "log" | "fixes">;

/** The lag that the settings give one log. */
export function lagOf(log: string, { lag_s: lagS, files }: LocateSettings): number {
  return files.findLast(({ match }) => matches(log, match))?.lag_s ?? lagS;
}

/** Puts the warnings about lag before the inference's own, because a lag can hide a loss whatever the verdict. */
export function withLagWarnings(
  inference: Inference,
  lags: readonly Lag[],
  logs: readonly LogFixes[],
  settings: LocateSettings,
): Inference {
  const warnings = lags
    .filter(({ verdict }) => verdict === "lagging")
    .map((lag) => {
      const own = logs.filter(({ log }) => lag.logs.includes(log));
      const isAlone = lags.length === 1;
      return `${problemOf(lag, isAlone, own.length === logs.length)} ${remedyOf(lag.lag_s!, own, isAlone, settings)}`;
    });
  return { ...inference, warnings: [...warnings, ...inference.warnings] };
}

function problemOf({ logs, lag_s: lagS, road_km: roadKm }: Lag, isAlone: boolean, isAll: boolean): string {
  const more = logs.length > MAX_LOGS_NAMED ? ` and ${logs.length - MAX_LOGS_NAMED} more (see the view "lags")` : "";
  const which = isAlone && isAll ? "the logs" : logs.slice(0, MAX_LOGS_NAMED).join(", ") + more;
  const how = lagS! > 0 ? "lag behind" : "run ahead of";
  return (
    `The positions in ${which} ${how} the measurements by about ${Math.abs(lagS!)} s, to judge by ${roadKm} km of road ` +
    "driven both ways. That mixes the zone with the ground beside it, so a loss looks smaller than it is."
  );
}

/** Says which setting to change. `leftS` is the lag that the settings leave uncorrected, so it is added to theirs. */
function remedyOf(leftS: number, logs: readonly LogFixes[], isAlone: boolean, settings: LocateSettings): string {
  if (logs.every(({ fixes }) => fixes === 0)) {
    return `They come from separate GPS tracks, so set locate.gps_offset_s to ${round(settings.gps_offset_s - leftS, 1)}.`;
  }
  const given = new Set(logs.map(({ log }) => lagOf(log, settings)));
  if (given.size > 1) return `Add ${leftS} to the locate.lag_s of each of these logs, under locate.files.`;
  const [givenS] = given;
  const valueS = round(givenS + leftS, 1);
  if (isAlone && givenS === settings.lag_s) return `Set locate.lag_s to ${valueS}.`;
  return `Set locate.lag_s to ${valueS} for these logs alone, with an entry of locate.files that matches their names.`;
}
