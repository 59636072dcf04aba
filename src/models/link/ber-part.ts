import { InputError } from "../../domain/errors.js";
import { roundSignificant } from "../../domain/round.js";
import type { Table } from "../../domain/table.js";
import {
  berInRayleighFading,
  berInWhiteNoise,
  RXQUAL_ASSUMED_BER,
  RXQUAL_BER_EDGES,
  rxQualOfBer,
} from "../../physics/gsm.js";
import { berInterval, type GmskLink, noiseKindsOf, simulateLink } from "../../physics/link/chain.js";
import { thesisFerPct } from "../../physics/link/frame-errors.js";
import { type LinesPanel, numberColumn, type ResultPart, seriesOf } from "../model.js";
import type { LinkSpec } from "./spec.js";

/** The limit on a simulation, in bits put through the receiver: about a minute on one core. */
const MAX_WORK = 2e8;
const FEW_ERRORS = 10;

const NOISE_NAMES = { white: "White", harmonic: "With harmonics", impulsive: "With impulses", all: "With both" };
const RXQUAL = { name: "rxqual", type: "integer", description: "The class of that BER" } as const;
const FER_COLUMNS = [
  numberColumn("fer_low_pct", "%", "The least frame error rate that the thesis's table gives for this class"),
  numberColumn("fer_high_pct", "%", "The greatest"),
];

function ferCells(rxqual: number): { fer_low_pct: number; fer_high_pct: number } {
  const [low, high] = thesisFerPct(rxqual);
  return { fer_low_pct: low, fer_high_pct: high };
}

export function berPart(spec: LinkSpec, link: GmskLink): ResultPart {
  limitWork(spec, link);
  const rows = simulateLink(link, spec.eb_n0_db, spec.bits).map((count) => {
    const ber = count.errors / count.bits;
    const [low, high] = berInterval(count);
    return {
      noise: count.noise,
      eb_n0_db: count.ebN0Db,
      bits: count.bits,
      errors: count.errors,
      ber_pct: 100 * ber,
      ber_low_pct: 100 * low,
      ber_high_pct: 100 * high,
      formula_ber_pct: 100 * (link.fading ? berInRayleighFading : berInWhiteNoise)(count.ebN0Db),
      rxqual: rxQualOfBer(ber),
      ...ferCells(rxQualOfBer(ber)),
    };
  });
  const table: Table = {
    name: "ber",
    description: "The bit error rate before channel decoding, for each kind of noise",
    columns: [
      { name: "noise", type: "text", description: "white; harmonic or impulsive, each on top of white; or all" },
      numberColumn("eb_n0_db", "dB", "Energy per bit over the white noise's density"),
      { name: "bits", type: "integer", description: "Data bits sent" },
      { name: "errors", type: "integer", description: "Those received wrongly" },
      numberColumn("ber_pct", "%", "Their share"),
      numberColumn("ber_low_pct", "%", "The low end of its 95 % interval"),
      numberColumn("ber_high_pct", "%", "The high end"),
      numberColumn("formula_ber_pct", "%", "The closed form for precoded GMSK in white noise alone"),
      RXQUAL,
      ...FER_COLUMNS,
    ],
    rows,
  };

  const rowsOf = (kind: string): typeof rows =>
    rows.filter(({ noise }) => noise === kind).sort((a, b) => a.eb_n0_db - b.eb_n0_db);
  const curves = (column: "ber_pct" | "rxqual"): LinesPanel["series"] =>
    noiseKindsOf(link).map((kind) => seriesOf(NOISE_NAMES[kind], rowsOf(kind), "eb_n0_db", column));
  const x = { label: "Energy per bit over noise density, Eb/N₀ (dB)" };
  const leastPct = Math.min(0.1, ...rows.filter(({ errors }) => errors > 0).map((row) => row.ber_pct));
  const sparse = rows.filter(({ errors }) => errors < FEW_ERRORS).length;
  return {
    tables: [table, classTable()],
    panels: [
      {
        kind: "lines",
        title: "Bit error rate",
        x,
        y: { label: "Bit error rate (%)", log: true, domain: [10 ** Math.floor(Math.log10(leastPct)), 50] },
        series: [...curves("ber_pct"), seriesOf("Formula", rowsOf("white"), "eb_n0_db", "formula_ber_pct", "dashed")],
        levels: [1, 4, 7].map((rxqual) => ({
          label: `RxQual ${rxqual} starts`,
          y: 100 * RXQUAL_BER_EDGES[rxqual - 1],
        })),
      },
      {
        kind: "lines",
        title: "RxQual of that error rate",
        x,
        y: { label: "RxQual (class; 0 is best)", domain: [0, 7] },
        series: curves("rxqual").map((one) => ({ ...one, style: "steps" })),
      },
    ],
    warnings:
      sparse > 0
        ? [
            `At ${sparse} of ${rows.length} points there are under ${FEW_ERRORS} errors: read the interval there, or raise bits.`,
          ]
        : [],
  };
}

function limitWork({ bits, eb_n0_db: levels }: LinkSpec, link: GmskLink): void {
  const points = noiseKindsOf(link).length * levels.length;
  // Drawing a bit's noise takes as long as about two passes through the receiver.
  const draws = 2 + (link.harmonic?.tones.length ?? 0) + (link.impulsive?.rateHz ?? 0) / 1e5;
  const limit = roundSignificant(MAX_WORK / (points + draws), 2);
  if (bits <= limit) return;
  throw new InputError(`is too many: the limit for these ${points} points is ${limit}`, {
    key: "bits",
    value: bits,
    remedy: "Give fewer bits, or fewer values of eb_n0_db.",
  });
}

function classTable(): Table {
  return {
    name: "rxqual",
    description: "The RxQual classes, with their bit error rates and the thesis's frame error rates",
    columns: [
      { ...RXQUAL, description: "The class" },
      numberColumn("ber_low_pct", "%", "The BER at which it starts"),
      numberColumn("ber_high_pct", "%", "The BER at which it ends"),
      numberColumn("ber_pct", "%", "The BER that stands for it"),
      ...FER_COLUMNS,
    ],
    rows: RXQUAL_ASSUMED_BER.map((ber, rxqual) => ({
      rxqual,
      ber_low_pct: 100 * (RXQUAL_BER_EDGES[rxqual - 1] ?? 0),
      ber_high_pct: 100 * (RXQUAL_BER_EDGES[rxqual] ?? 1),
      ber_pct: 100 * ber,
      ...ferCells(rxqual),
    })),
  };
}
