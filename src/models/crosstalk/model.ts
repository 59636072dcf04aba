import { defineModel, joinParts } from "../model.js";
import { frequencyPart } from "./frequency-part.js";
import { linesOf } from "./layout.js";
import { sectionPart } from "./section-part.js";
import { crosstalkSpec } from "./spec.js";
import { sweepPart } from "./sweep-part.js";
import { timePart } from "./time-part.js";

export const model = defineModel({
  name: "crosstalk",
  summary: "Near-end and far-end crosstalk between coupled lines, by frequency and in time",
  spec: crosstalkSpec,
  run(spec) {
    const lines = linesOf(spec);
    const subtitle = `Line ${spec.driven_line} of ${lines.nearOhm.length} is driven; they are ${spec.length_m} m long`;
    const parts = [frequencyPart, timePart, sweepPart, sectionPart].map((partOf) => partOf(spec, lines));
    return joinParts({ title: "Crosstalk", subtitle }, parts);
  },
});
