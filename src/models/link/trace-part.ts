import { BIT_RATE_HZ } from "../../physics/gsm.js";
import { BURST_BITS, SLOT_BITS, SLOTS_IN_FRAME } from "../../physics/link/burst.js";
import { type GmskLink, receive, transmitter } from "../../physics/link/chain.js";
import { sampleTimeS } from "../../physics/link/disturbance.js";
import { SAMPLES_PER_BIT } from "../../physics/link/gmsk.js";
import { type DataRow, type LinesPanel, numberColumn, type ResultPart, type Series, seriesOf } from "../model.js";
import type { LinkSpec } from "./spec.js";

const DRAWN_BITS = 48;

export function tracePart({ trace }: LinkSpec, link: GmskLink): ResultPart {
  const send = transmitter(link);
  const bursts = Array.from({ length: trace.frames }, (_, frame) => {
    const startS = ((frame * SLOTS_IN_FRAME + trace.timeslot) * SLOT_BITS) / BIT_RATE_HZ;
    const burst = send(startS);
    const received = receive(burst, "all", trace.eb_n0_db);
    return Array.from({ length: BURST_BITS * SAMPLES_PER_BIT }, (_, sample): DataRow => ({
      frame,
      time_s: startS + sampleTimeS(sample),
      bit: burst.bits[Math.floor(sample / SAMPLES_PER_BIT)],
      i_sent: burst.sent[2 * sample],
      q_sent: burst.sent[2 * sample + 1],
      i_received: received[2 * sample],
      q_received: received[2 * sample + 1],
    }));
  });

  const opening = bursts[0].slice(0, DRAWN_BITS * SAMPLES_PER_BIT);
  const x = { label: "Time (s)" };
  const y = { label: "Amplitude (carrier = 1)" };
  const components = (side: "sent" | "received"): LinesPanel => ({
    kind: "lines",
    title: `The first ${DRAWN_BITS} bits, as ${side}`,
    x,
    y,
    series: [
      seriesOf("In phase, I", opening, "time_s", `i_${side}`),
      seriesOf("In quadrature, Q", opening, "time_s", `q_${side}`),
    ],
  });
  const envelope = (name: string, side: "sent" | "received"): Series => ({
    name,
    x: bursts.flatMap((rows) => [rows[0], ...rows, rows.at(-1)!].map((row) => row.time_s)),
    y: bursts.flatMap((rows) => [0, ...rows.map((row) => Math.hypot(row[`i_${side}`], row[`q_${side}`])), 0]),
  });
  return {
    tables: [
      {
        name: "iq",
        description: "The bursts of one timeslot, as sent and with every kind of noise",
        columns: [
          { name: "frame", type: "integer", description: "From 0" },
          numberColumn("time_s", "s", "From the start of the first frame"),
          { name: "bit", type: "integer", description: "The bit being sent" },
          numberColumn("i_sent", undefined, "In phase, over the carrier's amplitude"),
          numberColumn("q_sent", undefined, "In quadrature"),
          numberColumn("i_received", undefined, "In phase, with noise"),
          numberColumn("q_received", undefined, "In quadrature, with noise"),
        ],
        rows: bursts.flat(),
      },
    ],
    panels: [
      components("sent"),
      components("received"),
      {
        kind: "lines",
        title: `The envelope of timeslot ${trace.timeslot}, frame by frame`,
        x,
        y: { ...y, domain: [0, 3] },
        series: [envelope("Received", "received"), envelope("Sent", "sent")],
      },
    ],
  };
}
