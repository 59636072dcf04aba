import { defineModel, joinParts } from "../model.js";
import { berPart } from "./ber-part.js";
import { linkOf, linkSpec } from "./spec.js";
import { tracePart } from "./trace-part.js";

export const model = defineModel({
  name: "link",
  summary: "Bit errors and RxQual of a simulated GSM link under white, harmonic and impulsive noise",
  spec: linkSpec,
  run(spec) {
    const link = linkOf(spec);
    const warnings = [];
    if (spec.harmonic?.coupling === "envelope") {
      warnings.push(
        "The coupling envelope is the thesis's hypothesis. A power-frequency field does not add to a radio carrier, " +
          "so the tones' amplitudes are assumptions, not consequences of any field.",
      );
    }
    const subtitle = `Simulated with seed ${spec.seed}, ${spec.fading === "none" ? "no" : "Rayleigh"} fading`;
    return joinParts({ title: "GMSK link", subtitle }, [berPart(spec, link), tracePart(spec, link), { warnings }]);
  },
});
