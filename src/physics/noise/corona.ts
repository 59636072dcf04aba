import { isLive } from "../fields/conductor.js";
import { type CrossSection, KV_PER_CM } from "../fields/cross-section.js";
import { powerRatio } from "./receiver.js";
import { type Weather, WEATHER_EFFECTS } from "./weather.js";

/** The bandwidth to which the BPA formula for television interference refers. */
const BPA_BANDWIDTH_HZ = 120_000;
/** The height over which the air thins by a factor of e. */
const AIR_SCALE_HEIGHT_M = 8600;

export interface CoronaConditions {
  weather: Weather;
  altitudeM: number;
  frequencyMhz: number;
  bandwidthHz: number;
}

/** Peek's RMS surface gradient at which corona starts, in V/m. `surfaceFactor` is 1 for a smooth dry wire. */
export function coronaOnsetGradient(diameterM: number, surfaceFactor: number, altitudeM = 0): number {
  const density = Math.exp(-altitudeM / AIR_SCALE_HEIGHT_M);
  const radiusCm = 50 * diameterM;
  return 21.1 * KV_PER_CM * surfaceFactor * density * (1 + 0.301 / Math.sqrt(density * radiusCm));
}

/** The surface gradients over which CIGRE's formula holds, as DL/T 691-1999 is reported to give them. */
export const CORONA_RANGE_KV_PER_CM = [12, 20] as const;

export function isInCoronaRange(gradientKvPerCm: number): boolean {
  return gradientKvPerCm >= CORONA_RANGE_KV_PER_CM[0] && gradientKvPerCm <= CORONA_RANGE_KV_PER_CM[1];
}

/** CIGRE's radio noise of one phase at 0.5 MHz in fair weather, in dBµV/m. */
export function radioNoiseDbuvPerM(gradientVPerM: number, diameterM: number, distanceM: number): number {
  return (3.5 * gradientVPerM) / KV_PER_CM + 12 * 50 * diameterM - 33 * Math.log10(distanceM / 20) - 30;
}

/** The frequencies over which `radioNoiseSpectrumDb` holds. */
export const RADIO_NOISE_RANGE_MHZ = [0.15, 4] as const;

/** What to add to the radio noise at 0.5 MHz for another frequency. */
export function radioNoiseSpectrumDb(frequencyMhz: number): number {
  return 5 * (1 - 2 * Math.log10(10 * frequencyMhz) ** 2);
}

/**
 * For each conductor, the mean square of its corona field at VHF and above, in (µV/m)², times the squared distance. It
 * is the BPA formula for television interference, with its quasi-peak value taken as RMS, which errs on the high side.
 */
export function coronaEmissions(section: CrossSection, conditions: CoronaConditions): number[] {
  const { weather, altitudeM, frequencyMhz, bandwidthHz } = conditions;
  const gradients = section.surfaceGradients();
  return section.conductors.map((conductor, index) => {
    if (!isLive(conductor)) return 0;
    const atOneMetreDb =
      10 +
      120 * Math.log10(gradients[index] / (16.3 * KV_PER_CM)) +
      40 * Math.log10(conductor.diameter_m / 0.0304) +
      20 * Math.log10((75 / frequencyMhz) * 61) +
      altitudeM / 300 +
      WEATHER_EFFECTS[weather].coronaDb;
    return (powerRatio(atOneMetreDb) * bandwidthHz) / BPA_BANDWIDTH_HZ;
  });
}

/** The corona field of a line at VHF and above, in dBµV/m, with the phases added in power. */
export function coronaFieldDbuvPerM(
  section: CrossSection,
  xM: number,
  heightM: number,
  conditions: CoronaConditions,
): number {
  return 10 * Math.log10(spreadEmissions(section, coronaEmissions(section, conditions), xM, heightM));
}

/** The power at a point: the sum of each conductor's emission over its squared distance. */
export function spreadEmissions(section: CrossSection, emissions: number[], xM: number, heightM: number): number {
  return section.conductors.reduce(
    (sum, { x_m, height_m }, index) => sum + emissions[index] / ((xM - x_m) ** 2 + (heightM - height_m) ** 2),
    0,
  );
}
