import { compareText } from "../domain/order.js";
import { round, roundSignificant } from "../domain/round.js";
import type { Network } from "../geo/network.js";
import { CHANNEL_BANDWIDTH_HZ, noiseFloorDbm } from "../physics/gsm.js";
import { CORONA_RANGE_KV_PER_CM, isInCoronaRange } from "../physics/noise/corona.js";
import { GAP_REFERENCE_M, gapPowerDbm, sparksIn } from "../physics/noise/gap.js";
import { noiseRiseDb, powerRatio } from "../physics/noise/receiver.js";
import { WEATHER_EFFECTS } from "../physics/noise/weather.js";
import { assume, type LineAssumption, keyOf } from "./assumption.js";
import { describeDesign } from "./describe-design.js";
import type { DesignNotes, ExposureNotes } from "./notes.js";
import type { ExposureSettings } from "./settings.js";
import { gapTower } from "./spark-gaps.js";

/** A rise below this is negligible: it is a tenth of the step in which a handset reports its level. */
const NEGLIGIBLE_DB = 0.1;

/** Describes what was assumed of the lines. `linesInUse` are the indices of those that the drives came near. */
export function describeExposure(
  network: Network,
  settings: ExposureSettings,
  linesInUse: readonly number[],
): ExposureNotes {
  const floorDbm = noiseFloorDbm(settings.noise_figure_db);
  const designs = describeDesigns(network, settings, linesInUse);
  return {
    antenna_height_m: settings.antenna_height_m,
    weather: settings.weather,
    carrier_mhz: settings.carrier_mhz,
    noise_floor_dbm: round(floorDbm, 1),
    designs,
    spark_gaps: settings.spark_gaps.map((gap, index) => {
      const { mean } = gapPowerDbm(gap, GAP_REFERENCE_M, settings.carrier_mhz, CHANNEL_BANDWIDTH_HZ);
      return {
        tower_id: network.towerId(gapTower(network, settings, index)),
        strength_dbuv_per_m_mhz: gap.strength_dbuv_per_m_mhz,
        pulses_per_s: gap.pulses_per_s,
        active: sparksIn(gap, settings.weather),
        noise_rise_db: roundSignificant(noiseRiseDb(powerRatio(mean - floorDbm)), 3),
      };
    }),
    field_coupling: settings.field_coupling ?? null,
    summary:
      designs.length === 0
        ? ["No line lies near any sample, so no field was computed."]
        : [...fieldSentences(designs), coronaSentence(designs, settings), ...otherSentences(settings)],
    caveats: coronaCaveats(designs),
  };
}

function describeDesigns(network: Network, settings: ExposureSettings, linesInUse: readonly number[]): DesignNotes[] {
  const groups = new Map<string, { assumption: LineAssumption; count: number; byReason: Map<string, string[]> }>();
  for (const index of [...new Set(linesInUse)].sort((a, b) => a - b)) {
    const line = network.lines[index];
    const assumption = assume(line, settings);
    const group = groups.get(keyOf(assumption)) ?? { assumption, count: 0, byReason: new Map<string, string[]>() };
    groups.set(keyOf(assumption), group);
    group.count++;
    if (!group.byReason.has(assumption.reason)) group.byReason.set(assumption.reason, []);
    group.byReason.get(assumption.reason)!.push(line.id);
  }
  return [...groups]
    .sort(([keyA, a], [keyB, b]) => b.count - a.count || compareText(keyA, keyB))
    .map(([, { assumption, byReason }]) => {
      const lines = Array.from(byReason, ([reason, line_ids]) => ({ reason, line_ids }));
      return describeDesign(assumption, lines, settings);
    });
}

function fieldSentences(designs: DesignNotes[]): string[] {
  const most = (figureOf: (design: DesignNotes) => number): number => Math.max(...designs.map(figureOf));
  const [{ name }] = designs[0].limits;
  return [
    "E and B are computed, not measured. B is in proportion to a current that is assumed to be steady and balanced.",
    `Under a single line they reach ${most((design) => design.peak_e_v_per_m)} V/m and ` +
      `${most((design) => design.peak_b_ut)} µT: ${most((design) => design.limits[0].e_share_pct)} % and ` +
      `${most((design) => design.limits[0].b_share_pct)} % of the reference levels (${name}).`,
  ];
}

function coronaSentence(designs: DesignNotes[], { weather, carrier_mhz }: ExposureSettings): string {
  const cases = designs.flatMap((design) => design.corona);
  const riseDb = (when: string): number =>
    Math.max(0, ...cases.filter((one) => one.weather === when).map((one) => one.noise_rise_db));
  const inWords = (db: number): string => (db < 0.001 ? "less than 0.001 dB" : `at most ${roundSignificant(db, 2)} dB`);
  const verdict = riseDb(weather) < NEGLIGIBLE_DB ? "is negligible" : "may be measurable";
  const worst = weather === "heavy_rain" ? "" : `, and by ${inWords(riseDb("heavy_rain"))} in heavy rain`;
  return (
    `Corona ${verdict} at ${carrier_mhz} MHz: it is estimated to lift the noise floor by ` +
    `${inWords(riseDb(weather))} in ${WEATHER_EFFECTS[weather].label}${worst}.`
  );
}

function coronaCaveats(designs: DesignNotes[]): string[] {
  const gradients = designs.flatMap(({ corona }) => corona.map((one) => one.surface_gradient_kv_per_cm));
  const outside = [...new Set(gradients)].filter((gradient) => !isInCoronaRange(gradient)).sort((a, b) => a - b);
  if (outside.length === 0) return [];
  return [
    `Corona is extrapolated: CIGRE's formula holds for ${CORONA_RANGE_KV_PER_CM.join(" to ")} kV/cm, ` +
      `and wires here have ${outside.join(", ")}.`,
  ];
}

function otherSentences({ spark_gaps, field_coupling }: ExposureSettings): string[] {
  return [
    spark_gaps.length === 0
      ? "No spark gap is named, so all hardware is taken as sound."
      : "The strength of each spark gap is a setting, not a measurement.",
    "No known physics lets a power-frequency field weaken or jam a radio signal, so the constant of that hypothesis " +
      (field_coupling ? "is a setting." : "can only be fitted to the drives."),
  ];
}
