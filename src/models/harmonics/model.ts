import { InputError } from "../../domain/errors.js";
import { roundSignificant } from "../../domain/round.js";
import { distortionOf } from "../../physics/harmonics/distortion.js";
import { findFundamentalHz } from "../../physics/harmonics/fundamental.js";
import { fitHarmonics } from "../../physics/harmonics/waveform-fit.js";
import { defineModel, joinParts, type ModelData } from "../model.js";
import { fieldsPart, type Signal, spectrumPart, unbalancePart } from "./parts.js";
import { type HarmonicsSpec, harmonicsSpec } from "./spec.js";

/** A fundamental under this share of the largest value is rounding error. */
const NO_FUNDAMENTAL = 1e-9;

export const model = defineModel({
  name: "harmonics",
  summary: "Distortion of a spectrum or waveform, unbalance, and the field of each harmonic",
  spec: harmonicsSpec,
  files: ({ waveform_csv: path }) => (path ? [{ key: "waveform_csv", path, columns: ["time_s", "value"] }] : []),
  run(spec, data) {
    const signal = signalOf(spec, data);
    if (!signal) return joinParts({ title: "Unbalance" }, [unbalancePart(spec)]);
    const thdPct = roundSignificant(100 * distortionOf(signal.spectrum).thd, 3);
    const subtitle = `THD ${thdPct} %, with the fundamental at ${roundSignificant(signal.frequency_hz, 5)} Hz`;
    return joinParts({ title: "Harmonics", subtitle }, [
      spectrumPart(signal, spec),
      fieldsPart(signal, spec),
      unbalancePart(spec),
    ]);
  },
});

function signalOf(spec: HarmonicsSpec, { waveform_csv: rows }: ModelData): Signal | undefined {
  const { spectrum, waveform, frequency_hz, max_order } = spec;
  if (spectrum) return { frequency_hz, spectrum: spectrum.toSorted((a, b) => a.order - b.order) };
  const samples = waveform?.values.map((value, index) => ({ time_s: index / waveform.sample_rate_hz, value })) ?? rows;
  if (!samples) return undefined;

  const key = waveform ? "waveform" : "waveform_csv";
  const values = samples.map(({ value }) => value);
  const timesS = samples.map(({ time_s }) => time_s);
  const fit = fitHarmonics(timesS, values, frequency_hz, max_order, key);
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (fit.spectrum[0].rms <= NO_FUNDAMENTAL * largest) {
    throw new InputError(`holds nothing at ${frequency_hz} Hz`, {
      key,
      remedy: "Set frequency_hz to its fundamental.",
    });
  }
  const foundHz = spec.find_fundamental ? findFundamentalHz(timesS, values, frequency_hz, max_order) : frequency_hz;
  const refitted = foundHz === frequency_hz ? fit : fitHarmonics(timesS, values, foundHz, max_order, key);
  // A load that changes during the record can move the phase as a wrong frequency does.
  return refitted.residual_rms < fit.residual_rms ? { ...refitted, frequency_hz: foundHz } : { ...fit, frequency_hz };
}
