import { roundSignificant } from "../../domain/round.js";
import { isLive } from "../../physics/fields/conductor.js";
import { type CrossSection, KV_PER_CM } from "../../physics/fields/cross-section.js";
import { noiseFloorDbm } from "../../physics/gsm.js";
import {
  CORONA_RANGE_KV_PER_CM,
  coronaFieldDbuvPerM,
  coronaOnsetGradient,
  isInCoronaRange,
  radioNoiseDbuvPerM,
  radioNoiseSpectrumDb,
} from "../../physics/noise/corona.js";
import { noiseRiseDb, powerRatio, receivedPowerDbm } from "../../physics/noise/receiver.js";
import { WEATHER_EFFECTS } from "../../physics/noise/weather.js";
import { X_AXIS, X_COLUMN } from "../fields/columns.js";
import { numberColumn, type ResultPart, seriesOf } from "../model.js";
import type { NoiseSpec } from "./spec.js";

const WEATHER_COLUMN = { name: "weather", type: "text", description: "fair, rain or heavy_rain" } as const;
const CONDUCTOR_COLUMN = {
  name: "conductor",
  type: "integer",
  description: "Its place in conductors, from 0",
} as const;
export const RISE_COLUMN = numberColumn("noise_rise_db", "dB", "How far that lifts the receiver's noise floor");

export function coronaPart(section: CrossSection, spec: NoiseSpec): ResultPart {
  const floorDbm = noiseFloorDbm(spec.noise_figure_db, spec.bandwidth_hz);
  const curves = spec.weather.map((weather) => {
    const conditions = {
      weather,
      altitudeM: spec.altitude_m,
      frequencyMhz: spec.carrier_mhz,
      bandwidthHz: spec.bandwidth_hz,
    };
    return spec.x_m.map((x_m) => {
      const field = coronaFieldDbuvPerM(section, x_m, spec.antenna_height_m, conditions);
      const power_dbm = receivedPowerDbm(field, spec.carrier_mhz, spec.antenna_gain_dbi);
      return {
        weather,
        x_m,
        field_dbuv_per_m: field,
        power_dbm,
        noise_rise_db: noiseRiseDb(powerRatio(power_dbm - floorDbm)),
      };
    });
  });
  const columns = [
    WEATHER_COLUMN,
    X_COLUMN,
    numberColumn("field_dbuv_per_m", "dBµV/m", "The corona field in the receiver's bandwidth"),
    numberColumn("power_dbm", "dBm", "The power that the antenna takes from it"),
    RISE_COLUMN,
  ];
  return {
    tables: [{ name: "corona", description: "Estimated corona noise at the carrier", columns, rows: curves.flat() }],
    panels: [
      {
        kind: "lines",
        title: "Corona noise at the receiver",
        x: X_AXIS,
        y: { label: "Power (dBm)" },
        series: curves.map((rows) =>
          seriesOf(`In ${WEATHER_EFFECTS[rows[0].weather].label}`, rows, "x_m", "power_dbm"),
        ),
        levels: [{ label: "Noise floor", y: floorDbm }],
      },
    ],
  };
}

export function onsetPart(section: CrossSection, spec: NoiseSpec): ResultPart {
  const rows = spec.weather.flatMap((weather) =>
    phasesOf(section).map(({ conductor, gradient, diameter_m }) => {
      const onset = coronaOnsetGradient(diameter_m, WEATHER_EFFECTS[weather].surfaceFactor, spec.altitude_m);
      return {
        weather,
        conductor,
        gradient_kv_per_cm: gradient / KV_PER_CM,
        onset_kv_per_cm: onset / KV_PER_CM,
        share_pct: (100 * gradient) / onset,
      };
    }),
  );
  const columns = [
    WEATHER_COLUMN,
    CONDUCTOR_COLUMN,
    numberColumn("gradient_kv_per_cm", "kV/cm", "The largest RMS field on its surface"),
    numberColumn("onset_kv_per_cm", "kV/cm", "The gradient at which corona starts"),
    numberColumn("share_pct", "%", "The one over the other"),
  ];
  return { tables: [{ name: "onset", description: "How near each phase is to corona", columns, rows }] };
}

export function radioNoisePart(
  section: CrossSection,
  { x_m, antenna_height_m, radio_noise_mhz }: NoiseSpec,
): ResultPart {
  const spectrumDb = radio_noise_mhz === undefined ? 0 : radioNoiseSpectrumDb(radio_noise_mhz);
  const curves = phasesOf(section).map((phase) =>
    x_m.map((x) => {
      const distanceM = Math.hypot(x - phase.x_m, antenna_height_m - phase.height_m);
      const field = radioNoiseDbuvPerM(phase.gradient, phase.diameter_m, distanceM) + spectrumDb;
      return { conductor: phase.conductor, x_m: x, field_dbuv_per_m: field };
    }),
  );
  const title = `Radio noise at ${radio_noise_mhz ?? 0.5} MHz in fair weather`;
  const columns = [CONDUCTOR_COLUMN, X_COLUMN, numberColumn("field_dbuv_per_m", "dBµV/m", "By the CIGRE formula")];
  const series = curves.map((rows) => seriesOf(`Conductor ${rows[0].conductor}`, rows, "x_m", "field_dbuv_per_m"));
  return {
    tables: [{ name: "radio_noise", description: title, columns, rows: curves.flat() }],
    panels: [{ kind: "lines", title, x: X_AXIS, y: { label: "Field (dBµV/m)" }, series }],
    warnings: gradientWarnings(phasesOf(section)),
  };
}

function gradientWarnings(phases: readonly Phase[]): string[] {
  const outside = phases.map(({ gradient }) => gradient / KV_PER_CM).filter((gradient) => !isInCoronaRange(gradient));
  if (outside.length === 0) return [];
  const figures = new Set(outside.sort((a, b) => a - b).map((gradient) => roundSignificant(gradient, 3)));
  return [
    `CIGRE's formula for radio noise holds for surface gradients of ${CORONA_RANGE_KV_PER_CM.join(" to ")} kV/cm. ` +
      `This line has ${[...figures].join(", ")} kV/cm, so its corona noise is an extrapolation.`,
  ];
}

interface Phase {
  conductor: number;
  gradient: number;
  x_m: number;
  height_m: number;
  diameter_m: number;
}

function phasesOf(section: CrossSection): Phase[] {
  const gradients = section.surfaceGradients();
  return section.conductors.flatMap((one, conductor) =>
    isLive(one) ? [{ ...one, conductor, gradient: gradients[conductor] }] : [],
  );
}
