import { roundSignificant } from "../../domain/round.js";
import { SPEED_OF_LIGHT_M_PER_S } from "../../physics/constants.js";
import { baseCurrentA } from "../../physics/lightning/current.js";
import { channelCurrentA, lightningFields } from "../../physics/lightning/stroke.js";
import { type DataRow, defineModel, type LinesPanel, numberColumn, seriesOf } from "../model.js";
import { timesOf } from "../time.js";
import { lightningSpec, strokeOf } from "./spec.js";

const DISTANCE = numberColumn("distance_m", "m", "From the channel");
const COMPONENTS = [
  numberColumn("e_vertical_v_per_m", "V/m", "Vertical electric field, upwards"),
  numberColumn("e_radial_v_per_m", "V/m", "Radial electric field, outwards"),
  numberColumn("b_ut", "µT", "Magnetic field, round the channel"),
];

/** Beyond this, the soil rounds off the vertical field and B as they travel, and the model leaves that out. */
const LOSSLESS_PATH_M = 2000;

export const model = defineModel({
  name: "lightning",
  summary: "Electric and magnetic fields of a return stroke (MTLE), over a perfect or lossy ground",
  spec: lightningSpec,
  run(spec) {
    const stroke = strokeOf(spec);
    const times = timesOf(spec.time);
    const points = spec.distance_m.map((distanceM) => ({ distanceM, heightM: spec.height_m }));
    const traces = lightningFields(stroke, points, times).map((fields, at) =>
      fields.map((field, step): DataRow => ({
        distance_m: points[at].distanceM,
        time_s: times[step] + points[at].distanceM / SPEED_OF_LIGHT_M_PER_S,
        since_arrival_s: times[step],
        e_vertical_v_per_m: field.verticalVPerM,
        e_radial_v_per_m: field.radialVPerM,
        b_ut: field.magneticT * 1e6,
      })),
    );
    const currents = times.map((timeS) => ({ time_s: timeS, current_a: baseCurrentA(stroke.current, timeS) }));
    const along = (spec.current_at_m ?? []).map((position_m) =>
      times.map((time_s) => ({ position_m, time_s, current_a: channelCurrentA(stroke, position_m, time_s) })),
    );
    const current = numberColumn("current_a", "A", "Positive upwards");
    const time = numberColumn("time_s", "s", "From the start of the stroke");

    const panels = COMPONENTS.map(({ name, unit, description }): LinesPanel => ({
      kind: "lines",
      title: description,
      x: { label: "Time since arrival (s)" },
      y: { label: `${name === "b_ut" ? "Magnetic flux density" : "Electric field"} (${unit})` },
      series: traces.map((rows) =>
        seriesOf(`${roundSignificant(rows[0].distance_m, 4)} m`, rows, "since_arrival_s", name),
      ),
    }));
    const ground = spec.ground ? `a ground of ${spec.ground.conductivity_s_per_m} S/m` : "a perfect ground";
    const away = points.length === 1 ? `${points[0].distanceM} m from the channel, ` : "";
    return {
      tables: [
        {
          name: "fields",
          description: "The fields at each observer",
          columns: [DISTANCE, time, numberColumn("since_arrival_s", "s", "time_s less distance_m / c"), ...COMPONENTS],
          rows: traces.flat(),
        },
        {
          name: "peaks",
          description: "Each field's largest value in the table of fields, with its sign",
          columns: [DISTANCE, ...COMPONENTS],
          rows: traces.map(peaksOf),
        },
        {
          name: "current",
          description: "The current at the channel's foot",
          columns: [time, current],
          rows: currents,
        },
        ...(along.length === 0
          ? []
          : [
              {
                name: "current_along",
                description: "The current along the channel",
                columns: [numberColumn("position_m", "m", "From its foot"), time, current],
                rows: along.flat(),
              },
            ]),
      ],
      plot: {
        title: "Lightning return stroke",
        subtitle: `Seen ${away}${spec.height_m} m above ${ground}`,
        panels: [
          {
            kind: "lines",
            title: "Current in the channel",
            x: { label: "Time (s)" },
            y: { label: "Current (A)" },
            series: [
              seriesOf("At its foot", currents, "time_s", "current_a"),
              ...along.map((rows) =>
                seriesOf(`${roundSignificant(rows[0].position_m, 4)} m up`, rows, "time_s", "current_a", "dashed"),
              ),
            ],
          },
          ...panels,
        ],
      },
      warnings:
        spec.ground && spec.distance_m.some((distanceM) => distanceM > LOSSLESS_PATH_M)
          ? [
              `Beyond about ${LOSSLESS_PATH_M} m, a lossy ground also slows the fields' rise, which the model leaves out.`,
            ]
          : [],
    };
  },
});

function peaksOf(rows: readonly DataRow[]): DataRow {
  const peak = (name: string): number => rows.reduce((a, b) => (Math.abs(b[name]) > Math.abs(a[name]) ? b : a))[name];
  return Object.fromEntries([DISTANCE, ...COMPONENTS].map(({ name }) => [name, peak(name)]));
}
