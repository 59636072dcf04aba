import { roundSignificant } from "../domain/round.js";
import { isBuried, isLive } from "../physics/fields/conductor.js";
import { CrossSection, KV_PER_CM, MICROTESLA_PER_TESLA } from "../physics/fields/cross-section.js";
import { icnirpLimits } from "../physics/fields/limits.js";
import { resultant } from "../physics/fields/phasor-vector.js";
import { lateralProfile } from "../physics/fields/profile.js";
import { coronaOnsetGradient, spreadEmissions } from "../physics/noise/corona.js";
import { noiseRiseDb } from "../physics/noise/receiver.js";
import { WEATHER_EFFECTS, WEATHERS } from "../physics/noise/weather.js";
import { linearSteps } from "../physics/steps.js";
import { type LineAssumption, conductorsOf } from "./assumption.js";
import { coronaOverFloor } from "./designs.js";
import type { CoronaNotes, DesignNotes, FieldRange, SpreadNotes } from "./notes.js";
import type { ExposureSettings } from "./settings.js";

const SIDE_M = [2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 25, 30, 35, 40, 50, 60, 80, 100, 150, 200];
const PROFILE_OFFSETS_M = [...SIDE_M.map((offsetM) => -offsetM).reverse(), 0, ...SIDE_M];
/** The peaks lie within this distance of the outer conductors. */
const PEAK_MARGIN_M = 20;
/** Light and heavy load, as multiples of the current that is assumed. */
export const LIGHT_LOAD = 0.25;
export const HEAVY_LOAD = 3;

const figure = (value: number): number => roundSignificant(value, 3);

export function describeDesign(
  assumption: LineAssumption,
  lines: DesignNotes["lines"],
  settings: ExposureSettings,
): DesignNotes {
  const { typeName, type, voltageKv, currentA, subconductors = 1, phasing } = assumption;
  const conductors = conductorsOf(assumption);
  const section = new CrossSection(conductors);
  const eAt = (xM: number): number => resultant(section.electricField(xM, settings.antenna_height_m));
  const bAt = (xM: number): number =>
    MICROTESLA_PER_TESLA * resultant(section.magneticField(xM, settings.antenna_height_m));

  const conductorOffsetsM = conductors.map(({ x_m }) => x_m);
  const acrossM = [
    ...linearSteps(Math.min(...conductorOffsetsM) - PEAK_MARGIN_M, Math.max(...conductorOffsetsM) + PEAK_MARGIN_M, 101),
    ...conductorOffsetsM,
    ...PROFILE_OFFSETS_M,
  ];
  const peakE = Math.max(...acrossM.map(eAt));
  const peakB = Math.max(...acrossM.map(bAt));
  const heightsM = conductors.filter((conductor) => !isBuried(conductor)).map(({ height_m }) => height_m);
  const lowestM = heightsM.length > 0 ? Math.min(...heightsM) : null;
  return {
    label: [
      `${typeName} at ${voltageKv} kV and ${currentA} A`,
      ...(subconductors > 1 ? [`${subconductors} wires a phase`] : []),
      ...(phasing === "transposed" ? [phasing] : []),
    ].join(", "),
    tower_type: typeName,
    origin: Object.hasOwn(settings.tower_types, typeName) ? "pipeline" : "library",
    voltage_kv: voltageKv,
    current_a: currentA,
    phasing,
    height_at_tower_m: lowestM && roundSignificant(lowestM + type.sag_m, 6),
    height_at_mid_span_m: lowestM,
    conductors,
    lines,
    profile: PROFILE_OFFSETS_M.map((x) => ({ offset_m: x, e_v_per_m: figure(eAt(x)), b_ut: figure(bAt(x)) })),
    peak_e_v_per_m: figure(peakE),
    peak_b_ut: figure(peakB),
    spread: describeSpread(assumption, acrossM, settings),
    limits: icnirpLimits(50).map((limit) => ({
      ...limit,
      e_share_pct: figure((100 * peakE) / limit.e_v_per_m),
      b_share_pct: figure((100 * peakB) / limit.b_ut),
    })),
    corona: conductors.some(isLive) ? describeCorona(section, acrossM, settings) : [],
  };
}

function describeSpread(assumption: LineAssumption, acrossM: number[], settings: ExposureSettings): SpreadNotes {
  const phasings = assumption.phasing ? (["transposed", "untransposed"] as const) : [null];
  const sections = phasings.map((phasing) => new CrossSection(conductorsOf({ ...assumption, phasing })));
  const rangeOver = (offsetsM: number[]): FieldRange => {
    const profiles = sections.map((section) => lateralProfile(section, offsetsM, settings.antenna_height_m));
    const peaksE = profiles.map((rows) => Math.max(...rows.map((row) => row.e_v_per_m)));
    const peaksB = profiles.map((rows) => Math.max(...rows.map((row) => row.b_ut)));
    return {
      e_low_v_per_m: figure(Math.min(...peaksE)),
      e_high_v_per_m: figure(Math.max(...peaksE)),
      b_low_ut: figure(LIGHT_LOAD * Math.min(...peaksB)),
      b_high_ut: figure(HEAVY_LOAD * Math.max(...peaksB)),
    };
  };
  return {
    light_current_a: figure(LIGHT_LOAD * assumption.currentA),
    heavy_current_a: figure(HEAVY_LOAD * assumption.currentA),
    peak: rangeOver(acrossM),
    at_100_m: rangeOver([-100, 100]),
  };
}

function describeCorona(section: CrossSection, acrossM: number[], settings: ExposureSettings): CoronaNotes[] {
  const gradients = section.surfaceGradients();
  const worst = section.conductors
    .flatMap((conductor, index) => {
      const smoothOnset = coronaOnsetGradient(conductor.diameter_m, 1, settings.altitude_m);
      return isLive(conductor) ? [{ gradient: gradients[index], smoothOnset }] : [];
    })
    .reduce((a, b) => (b.gradient / b.smoothOnset > a.gradient / a.smoothOnset ? b : a));
  return WEATHERS.map((weather) => {
    const emissions = coronaOverFloor(section, settings, weather);
    const overFloor = acrossM.map((xM) => spreadEmissions(section, emissions, xM, settings.antenna_height_m));
    return {
      weather,
      surface_gradient_kv_per_cm: figure(worst.gradient / KV_PER_CM),
      onset_kv_per_cm: figure((worst.smoothOnset * WEATHER_EFFECTS[weather].surfaceFactor) / KV_PER_CM),
      noise_rise_db: figure(noiseRiseDb(Math.max(...overFloor))),
    };
  });
}
