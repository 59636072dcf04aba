import { CrossSection } from "../../physics/fields/cross-section.js";
import { lateralProfile } from "../../physics/fields/profile.js";
import { defineModel, joinParts } from "../model.js";
import { assumedBundleWarnings, requireClear } from "./checks.js";
import { componentsPart, QUANTITIES } from "./components.js";
import { planPart, sectionMapPart } from "./map-parts.js";
import { gradientsPart, lengthwisePart, limitsPart, profilePart } from "./profile-part.js";
import { measuredSeries, readingsPart } from "./readings-part.js";
import { residualsOf } from "./residuals.js";
import { fieldsSpec } from "./spec.js";

export const model = defineModel({
  name: "fields",
  summary: "E and B of a power line: across it, over its cross-section, and under sagging spans",
  spec: fieldsSpec,
  files({ readings_csv: path, plan }) {
    const optionalColumns = [...(plan ? ["y_m"] : []), "height_m", ...QUANTITIES];
    return path ? [{ key: "readings_csv", path, columns: ["x_m"], optionalColumns }] : [];
  },
  run(spec, { readings_csv: readings }) {
    const { conductors, x_m, probe_height_m } = spec;
    const section = new CrossSection(conductors);
    requireClear(conductors, x_m, probe_height_m, "probe_height_m");
    const profile = lateralProfile(section, x_m, probe_height_m);
    const residuals = readings ? residualsOf(section, readings, spec) : [];
    return joinParts({ title: "Fields of a power line", subtitle: `RMS, ${probe_height_m} m above the ground` }, [
      profilePart(profile, { b: measuredSeries(residuals, "b_ut"), e: measuredSeries(residuals, "e_v_per_m") }),
      limitsPart(profile, spec.frequency_hz),
      gradientsPart(section),
      sectionMapPart(section, spec),
      planPart(spec),
      componentsPart(section, spec),
      lengthwisePart(section, spec),
      readingsPart(residuals),
      { warnings: assumedBundleWarnings(conductors) },
    ]);
  },
});
