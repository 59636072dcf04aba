import { SPEED_OF_LIGHT_M_PER_S, RADIANS_PER_DEGREE } from "../../physics/constants.js";
import type { SurgeEvent } from "../../physics/surge/events.js";
import { peakPhaseVoltageV, type SequenceConstants, type SurgeNetwork } from "../../physics/surge/network.js";
import { baseCurrentOf } from "../lightning/spec.js";
import { defineModel, joinParts, onlyKeyOf } from "../model.js";
import { sustainedPart, wavesPart } from "./parts.js";
import { type SurgeSpec, surgeSpec } from "./spec.js";

const TITLES = { closing: "Switching surge", fault: "Fault surge", stroke: "Lightning surge" };

export const model = defineModel({
  name: "surge",
  summary: "Voltage and current along a three-phase line after switching, a fault or a direct stroke",
  spec: surgeSpec,
  run(spec) {
    const network = networkOf(spec);
    const event = eventOf(spec, network);
    const eventM = event.kind === "closing" ? 0 : event.atM;
    const positionsM = [...new Set(spec.at_m ?? [0, eventM, spec.length_m])];
    const warnings = [];
    if (
      [network.positive, network.zero].some(
        (one) => one.inductanceHPerM * one.capacitanceFPerM * SPEED_OF_LIGHT_M_PER_S ** 2 < 0.99,
      )
    ) {
      warnings.push("A wave on this line is faster than light. Check that its constants are in H/m and F/m.");
    }
    if (event.kind === "stroke") {
      warnings.push("Flashover, arresters and corona are left out. On a real line they cut a stroke's voltage short.");
    }
    const verb = { closing: "switched on", fault: "shorted", stroke: "struck" }[event.kind];
    const where = event.kind === "closing" ? verb : `${verb} ${eventM / 1000} km from the source`;
    const subtitle = `${spec.length_m / 1000} km of ${spec.voltage_kv} kV line, ${where}, with phase A at ${spec.angle_deg}°`;
    return joinParts({ title: TITLES[event.kind], subtitle }, [
      wavesPart(network, event, positionsM, spec.time),
      event.kind === "fault" ? sustainedPart(network, event, positionsM) : {},
      { warnings },
    ]);
  },
});

function networkOf(spec: SurgeSpec): SurgeNetwork {
  const constantsOf = (given: SurgeSpec["positive_sequence"]): SequenceConstants => ({
    resistanceOhmPerM: given.resistance_ohm_per_m,
    inductanceHPerM: given.inductance_h_per_m,
    capacitanceFPerM: given.capacitance_f_per_m,
  });
  return {
    voltageV: 1000 * spec.voltage_kv,
    frequencyHz: spec.frequency_hz,
    sourceOhm: spec.source.resistance_ohm,
    sourceH: spec.source.inductance_h,
    lengthM: spec.length_m,
    positive: constantsOf(spec.positive_sequence),
    zero: constantsOf(spec.zero_sequence ?? spec.positive_sequence),
    loadOhm: spec.load_ohm ?? Infinity,
  };
}

function eventOf(spec: SurgeSpec, network: SurgeNetwork): SurgeEvent {
  onlyKeyOf(spec, ["closing", "fault", "lightning"], "event");
  const { closing, fault, lightning } = spec;
  const angleRad = spec.angle_deg * RADIANS_PER_DEGREE;
  if (closing) {
    const trappedV = closing.trapped_pu.map((share) => share * peakPhaseVoltageV(network));
    return { kind: "closing", angleRad, frontS: closing.front_s, trappedV };
  }
  if (fault) {
    const { at_m: atM, resistance_ohm: resistanceOhm, front_s: frontS } = fault;
    return { kind: "fault", angleRad, frontS, atM, resistanceOhm, allPhases: fault.phases === "three" };
  }
  return { kind: "stroke", angleRad, atM: lightning!.at_m, current: baseCurrentOf(lightning!.current) };
}
