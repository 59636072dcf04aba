import { isLive } from "../../physics/fields/conductor.js";
import { CHANNEL_BANDWIDTH_HZ, effectiveEbN0Of, fadingBer, noiseFloorDbm, rxQualOfBer } from "../../physics/gsm.js";
import { gapPowerDbm, impulsiveBer } from "../../physics/noise/gap.js";
import { noiseRiseDb, powerRatio } from "../../physics/noise/receiver.js";
import { fresnelPerMetre, knifeEdgeLossDb, towerLossDb } from "../../physics/noise/shadow.js";
import { X_AXIS, X_COLUMN } from "../fields/columns.js";
import { numberColumn, type ResultPart, seriesOf } from "../model.js";
import { RISE_COLUMN } from "./corona-part.js";
import type { NoiseSpec } from "./spec.js";

export function gapsPart(spec: NoiseSpec): ResultPart {
  if (spec.spark_gaps.length === 0) return {};
  const { carrier_mhz, antenna_gain_dbi, noise_figure_db } = spec;
  const phases = spec.conductors.filter(isLive);
  const ebN0 = effectiveEbN0Of(spec.rxlev_dbm, noise_figure_db);
  const curves = spec.spark_gaps.map((gap) =>
    spec.x_m.map((x_m) => {
      const distanceM = Math.min(
        ...phases.map((one) => Math.hypot(x_m - one.x_m, spec.antenna_height_m - one.height_m)),
      );
      const { peak, mean } = gapPowerDbm(gap, distanceM, carrier_mhz, spec.bandwidth_hz);
      const gsmPeakDbm = gapPowerDbm(gap, distanceM, carrier_mhz, CHANNEL_BANDWIDTH_HZ).peak + antenna_gain_dbi;
      const addedBer = impulsiveBer(ebN0, powerRatio(gsmPeakDbm - noiseFloorDbm(noise_figure_db)), gap.pulses_per_s);
      return {
        ...gap,
        x_m,
        peak_dbm: peak + antenna_gain_dbi,
        power_dbm: mean + antenna_gain_dbi,
        noise_rise_db: noiseRiseDb(
          powerRatio(mean + antenna_gain_dbi - noiseFloorDbm(noise_figure_db, spec.bandwidth_hz)),
        ),
        added_ber_pct: 100 * addedBer,
        rxqual: rxQualOfBer(fadingBer(ebN0) + addedBer),
      };
    }),
  );
  const columns = [
    numberColumn("strength_dbuv_per_m_mhz", "dBµV/m/MHz", "The gap's strength"),
    numberColumn("pulses_per_s", "1/s", "How often it sparks"),
    X_COLUMN,
    numberColumn("peak_dbm", "dBm", "A pulse's peak power at the receiver"),
    numberColumn("power_dbm", "dBm", "The mean power"),
    RISE_COLUMN,
    numberColumn("added_ber_pct", "%", "What the pulses add to the BER of a fading GSM signal at rxlev_dbm"),
    { name: "rxqual", type: "integer", description: "The class of that signal's whole BER" } as const,
  ];
  const series = curves.map((rows) =>
    seriesOf(`${rows[0].strength_dbuv_per_m_mhz} dBµV/m/MHz, ${rows[0].pulses_per_s}/s`, rows, "x_m", "noise_rise_db"),
  );
  return {
    tables: [{ name: "gaps", description: "The noise of each gap while it sparks", columns, rows: curves.flat() }],
    panels: [{ kind: "lines", title: "Spark gaps", x: X_AXIS, y: { label: "Noise rise (dB)" }, series }],
  };
}

export function shadowPart({ shadow, carrier_mhz }: NoiseSpec): ResultPart {
  if (!shadow) return {};
  const rows = shadow.distance_m.map((distance_m) => {
    const perMetre = fresnelPerMetre(distance_m, shadow.site_distance_m, carrier_mhz);
    return {
      distance_m,
      tower_loss_db: towerLossDb(shadow.width_m, shadow.metal_fraction, shadow.offset_m, perMetre),
      knife_edge_loss_db: knifeEdgeLossDb(shadow.edge_height_m * perMetre),
    };
  });
  const columns = [
    numberColumn("distance_m", "m", "From the receiver to the tower"),
    numberColumn("tower_loss_db", "dB", "The loss behind the tower"),
    numberColumn("knife_edge_loss_db", "dB", "The loss over a solid edge in its place"),
  ];
  const series = [
    seriesOf("Lattice tower", rows, "distance_m", "tower_loss_db"),
    seriesOf("Solid edge", rows, "distance_m", "knife_edge_loss_db", "dashed"),
  ];
  const x = { label: "Distance behind the tower (m)" };
  return {
    tables: [{ name: "shadow", description: "Shadowing by a tower", columns, rows }],
    panels: [{ kind: "lines", title: "Tower shadowing", x, y: { label: "Loss (dB)" }, series }],
  };
}
