import { InputError } from "../../domain/errors.js";
import { roundSignificant } from "../../domain/round.js";
import { defineModel, joinParts } from "../model.js";
import { layoutOf, ownImpedancesOhm } from "./layout.js";
import { frequencyPart, timePart } from "./parts.js";
import { couplingSpec } from "./spec.js";

export const model = defineModel({
  name: "coupling",
  summary: "Voltage and current that a plane wave or nearby lightning induces on one or several lines",
  spec: couplingSpec,
  run(spec) {
    const layout = layoutOf(spec);
    if (!spec.frequency_hz && !spec.time) {
      throw new InputError("the spec asks for no result", { remedy: "Give frequency_hz, time or both." });
    }
    const { lines } = layout;
    const [own, near, far] = [ownImpedancesOhm(lines), lines.nearOhm, lines.farOhm].map(([ohms]) =>
      roundSignificant(ohms, 3),
    );
    const count = lines.conductors.length;
    const subject = count === 1 ? "A line" : `${count} lines`;
    return joinParts(
      {
        title: `${subject} ${spec.lightning ? "near a lightning stroke" : "lit by a plane wave"}`,
        subtitle:
          count === 1
            ? `${spec.length_m} m of ${own} Ω line, ending in ${near} Ω and ${far} Ω`
            : `Each is ${spec.length_m} m long`,
      },
      [frequencyPart(spec, layout), timePart(spec, layout)],
    );
  },
});
