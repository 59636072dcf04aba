import { roundSignificant } from "../../domain/round.js";
import { patchResonanceHz } from "../../physics/antenna/patch.js";
import { defineModel, joinParts } from "../model.js";
import { layoutOf } from "./layout.js";
import { matchPart } from "./match-part.js";
import { modesPart } from "./modes-part.js";
import { patternPart } from "./pattern-part.js";
import { resonancePart } from "./resonance-part.js";
import { antennaSpec } from "./spec.js";

export const model = defineModel({
  name: "antenna",
  summary: "Resonances, match and bandwidth of a slotted patch antenna, and the patterns of an array of them",
  spec: antennaSpec,
  run(spec) {
    const layout = layoutOf(spec);
    const [formula, cavity] = [patchResonanceHz(layout.patch), layout.cavity.dominant.frequencyHz].map((hz) =>
      roundSignificant(hz / 1e6, 4),
    );
    const subtitle = `Dominant mode at ${cavity} MHz by the cavity model, and ${formula} MHz by the transmission-line formula`;
    return joinParts({ title: spec.slot ? "Slotted patch antenna" : "Patch antenna", subtitle }, [
      resonancePart(layout),
      { warnings: layout.warnings },
      matchPart(layout, spec),
      patternPart(layout),
      modesPart(layout, spec),
    ]);
  },
});
