import { z } from "zod";
import * as C from "../../physics/complex.js";
import { CrossSection } from "../../physics/fields/cross-section.js";
import { floatingDifferenceV, loopEmfBoundV, loopEmfV, wiresOf } from "../../physics/induction/loop.js";
import { assumedBundleWarnings, requireClear } from "../fields/checks.js";
import { X_AXIS, X_COLUMN } from "../fields/columns.js";
import { lineKeys, powerFrequencyHz, soilOhmM } from "../fields/spec.js";
import { defineModel, numberColumn, type Panel, type Series, seriesOf } from "../model.js";

const inductionSpec = z.strictObject({
  ...lineKeys,
  frequency_hz: powerFrequencyHz,
  soil_ohm_m: soilOhmM,
  loop: z
    .strictObject({
      length_m: z.number().positive().max(1e7).describe("Along the line"),
      width_m: z.number().min(1e-6).max(1e4).describe("Between its two wires"),
      height_m: z.number().min(0).max(10_000).default(1).describe("Of its centre"),
      tilt_deg: z.number().min(-90).max(90).default(0).describe("0 lies flat; 90 stands upright"),
    })
    .refine((loop) => wiresOf(loop, 0).every(([, heightM]) => heightM >= -1e-12), {
      path: ["height_m"],
      message: "puts one of the loop's wires under the ground",
    })
    .describe("The circuit: two wires parallel to the line"),
});

const COLUMNS = [
  X_COLUMN,
  numberColumn("emf_v", "V", "RMS EMF round the loop"),
  numberColumn("emf_bound_v", "V", "ω·B·area, which no tilt of a small loop exceeds"),
  numberColumn("earth_return_emf_v", "V", "RMS EMF along one wire of that length, earthed at its far end"),
  numberColumn("potential_v", "V", "RMS potential of a floating wire at the loop's centre"),
  numberColumn("potential_difference_v", "V", "RMS voltage between the two wires, if both float"),
];

export const model = defineModel({
  name: "induction",
  summary: "The EMF in a loop and the potential on a wire, against distance from a line",
  spec: inductionSpec,
  run({ conductors, x_m, frequency_hz, soil_ohm_m, loop }) {
    const section = new CrossSection(conductors);
    const rows = x_m.map((x) => {
      for (const [wireX, wireHeightM] of [...wiresOf(loop, x), [x, loop.height_m]]) {
        requireClear(conductors, [wireX], wireHeightM, "loop.height_m");
      }
      return {
        x_m: x,
        emf_v: C.abs(loopEmfV(section, loop, x, frequency_hz)),
        emf_bound_v: loopEmfBoundV(section, loop, x, frequency_hz),
        earth_return_emf_v: loop.length_m * C.abs(section.lengthwiseField(x, loop.height_m, frequency_hz, soil_ohm_m)),
        potential_v: C.abs(section.potentialV(x, loop.height_m)),
        potential_difference_v: floatingDifferenceV(section, loop, x),
      };
    });
    const curve = (name: string, column: keyof (typeof rows)[number], style?: Series["style"]): Series =>
      seriesOf(name, rows, "x_m", column, style);
    const panel = (title: string, ...series: Series[]): Panel => {
      return { kind: "lines", title, x: X_AXIS, y: { label: "RMS voltage (V)" }, series };
    };
    return {
      tables: [{ name: "induction", description: "What the line induces on the circuit", columns: COLUMNS, rows }],
      plot: {
        title: "Induction at the power frequency",
        subtitle: `A loop of ${loop.length_m} m by ${loop.width_m} m, ${loop.height_m} m above the ground`,
        panels: [
          panel(
            "EMF round the loop",
            curve("As tilted", "emf_v"),
            curve("The most at any tilt", "emf_bound_v", "dashed"),
          ),
          panel("EMF along one wire, with earth return", curve("EMF", "earth_return_emf_v")),
          panel("Potential of a floating wire", curve("potential", "potential_v")),
          panel("Between two floating wires", curve("difference", "potential_difference_v")),
        ],
      },
      warnings: assumedBundleWarnings(conductors),
    };
  },
});
