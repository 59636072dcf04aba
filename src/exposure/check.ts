import { closest } from "fastest-levenshtein";
import { InputError, quote } from "../domain/errors.js";
import type { Network } from "../geo/network.js";
import { sparksIn } from "../physics/noise/gap.js";
import { WEATHER_EFFECTS } from "../physics/noise/weather.js";
import { assume, matches } from "./assumption.js";
import type { ExposureSettings } from "./settings.js";
import { gapTower } from "./spark-gaps.js";
import { TOWER_LIBRARY } from "./tower-library.js";

/** Refuses settings that name a tower, line or type that does not exist. Gives warnings for those with no effect. */
export function checkExposure(network: Network, settings: ExposureSettings): string[] {
  const warnings: string[] = [];
  const ownTypes = Object.keys(settings.tower_types);
  const ids = (): string[] => network.lines.map((line) => line.id);
  const names = (): string[] => network.lines.flatMap((line) => line.name ?? []);

  for (const [index, override] of settings.overrides.entries()) {
    const key = `exposure.overrides[${index}]`;
    const { match, tower_type } = override;
    if (tower_type) requireOneOf([...ownTypes, ...TOWER_LIBRARY.keys()], tower_type, "tower type", `${key}.tower_type`);
    if (match.id !== undefined) requireOneOf(ids(), String(match.id), "line", `${key}.match.id`);
    if (match.name !== undefined) requireOneOf(names(), String(match.name), "line", `${key}.match.name`);
    const matched = network.lines.filter((line) => matches(override, line));
    if (matched.length === 0) warnings.push(`${key} matches no line.`);
    else if (override.phasing && !matched.some((line) => assume(line, settings).phasing)) {
      warnings.push(`${key}.phasing has no effect, since none of its lines is a double circuit of the library.`);
    }
  }
  for (const name of ownTypes) {
    if (TOWER_LIBRARY.has(name) || settings.overrides.some(({ tower_type }) => tower_type === name)) continue;
    warnings.push(
      `No line has the tower type ${quote(name)}. Name it as the tower_type of an entry in exposure.overrides.`,
    );
  }
  for (const [index, gap] of settings.spark_gaps.entries()) {
    gapTower(network, settings, index);
    if (sparksIn(gap, settings.weather)) continue;
    const weather = WEATHER_EFFECTS[settings.weather].label;
    warnings.push(
      `The gap at tower ${quote(gap.tower)} sparks only when ${gap.sparks_when}, so it is quiet in ${weather}.`,
    );
  }
  return warnings;
}

function requireOneOf(known: string[], value: string, what: string, key: string): void {
  if (known.includes(value)) return;
  const remedy = known.length > 0 ? `Did you mean ${quote(closest(value, known))}?` : "The line files give none.";
  throw new InputError(`names no ${what}`, { key, value, remedy });
}
