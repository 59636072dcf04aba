import { InputError } from "../../domain/errors.js";
import { isLive } from "../../physics/fields/conductor.js";
import { CrossSection } from "../../physics/fields/cross-section.js";
import { assumedBundleWarnings, requireClear } from "../fields/checks.js";
import { defineModel, joinParts } from "../model.js";
import { coronaPart, onsetPart, radioNoisePart } from "./corona-part.js";
import { noiseSpec } from "./spec.js";
import { gapsPart, shadowPart } from "./tower-parts.js";

const ESTIMATE =
  "Corona noise at the carrier extends an empirical formula for 75 MHz, and may be off by 20 dB. " +
  "Read it as an order of magnitude.";

export const model = defineModel({
  name: "noise",
  summary: "Corona onset and radio noise, spark gaps and tower shadowing",
  spec: noiseSpec,
  run(spec) {
    const { conductors, x_m, antenna_height_m } = spec;
    if (!conductors.some(isLive)) {
      const remedy = "Give one a height and a voltage above 0.";
      throw new InputError("holds no live overhead wire, so there is no discharge", { key: "conductors", remedy });
    }
    const section = new CrossSection(conductors);
    requireClear(conductors, x_m, antenna_height_m, "antenna_height_m");
    const subtitle = `At ${spec.carrier_mhz} MHz, ${antenna_height_m} m above the ground`;
    return joinParts({ title: "Radio noise and shadowing of a power line", subtitle }, [
      coronaPart(section, spec),
      onsetPart(section, spec),
      radioNoisePart(section, spec),
      gapsPart(spec),
      shadowPart(spec),
      { warnings: [ESTIMATE, ...assumedBundleWarnings(conductors)] },
    ]);
  },
});
