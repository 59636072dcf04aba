import { arrayPattern, mainBeam } from "../../physics/antenna/pattern.js";
import { RADIANS_PER_DEGREE } from "../../physics/constants.js";
import { powerDb } from "../../physics/decibels.js";
import { linearSteps } from "../../physics/steps.js";
import { numberColumn, type ResultPart, seriesOf } from "../model.js";
import type { Layout } from "./layout.js";

/** The dominant mode of the plain patch, by the closed form for its two radiating edges. */
export function patternPart({ patch, array }: Layout): ResultPart {
  const { elements, gapM } = array;
  const whole = arrayPattern(patch, array);
  const single = arrayPattern(patch, { elements: 1, gapM, phaseStepRad: 0 });
  const beams = [mainBeam(single), mainBeam(whole)];
  const rows = linearSteps(-90, 90, 361).map((degrees) => ({
    angle_deg: degrees,
    array_h_dbi: powerDb(whole(degrees * RADIANS_PER_DEGREE, 0)),
    array_e_dbi: powerDb(whole(beams[1].tiltRad, degrees * RADIANS_PER_DEGREE)),
    patch_h_dbi: powerDb(single(degrees * RADIANS_PER_DEGREE, 0)),
    patch_e_dbi: powerDb(single(0, degrees * RADIANS_PER_DEGREE)),
  }));
  const topDbi = 5 * Math.ceil(powerDb(Math.max(...beams.map(({ directivity }) => directivity))) / 5 + 0.1);
  return {
    tables: [
      {
        name: "pattern",
        description:
          "Directivity of the plain patch's dominant mode, along the array (H plane) and across it (E plane)",
        columns: [
          numberColumn("angle_deg", "°", "From the normal"),
          numberColumn("array_h_dbi", "dBi", "The array, H plane"),
          numberColumn("array_e_dbi", "dBi", "The array, around its axis through the main beam"),
          numberColumn("patch_h_dbi", "dBi", "One patch, H plane"),
          numberColumn("patch_e_dbi", "dBi", "One patch, E plane"),
        ],
        rows,
      },
      {
        name: "directivity",
        description: "The main beam in the H plane, of one patch and of the array",
        columns: [
          { name: "elements", type: "integer", description: "How many patches" },
          numberColumn("directivity_dbi", "dBi", "At the beam's peak"),
          numberColumn("beam_deg", "°", "The peak's angle from the normal"),
          numberColumn("beamwidth_deg", "°", "Between the half-power points"),
          numberColumn("side_lobe_db", "dB", "The strongest other lobe, relative to the peak"),
        ],
        rows: beams.map((beam, index) => ({
          elements: index === 0 ? 1 : elements,
          directivity_dbi: powerDb(beam.directivity),
          beam_deg: beam.tiltRad / RADIANS_PER_DEGREE,
          beamwidth_deg: beam.halfPowerWidthRad / RADIANS_PER_DEGREE,
          side_lobe_db: powerDb(beam.sideLobe),
        })),
      },
    ],
    panels: [
      {
        kind: "lines",
        title: `Dominant mode: directivity of ${elements} side by side`,
        x: { label: "Angle from the normal (°)" },
        y: { label: "Directivity (dBi)", domain: [topDbi - 40, topDbi] },
        series: [
          seriesOf("Array, H plane", rows, "angle_deg", "array_h_dbi"),
          seriesOf("Array, E plane", rows, "angle_deg", "array_e_dbi"),
          seriesOf("One patch, H plane", rows, "angle_deg", "patch_h_dbi", "dashed"),
        ],
      },
    ],
  };
}
