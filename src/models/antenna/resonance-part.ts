import type { Table } from "../../domain/table.js";
import { subCavities } from "../../physics/antenna/slot.js";
import { edgeExtensionM, effectivePermittivity, patchResonanceHz } from "../../physics/antenna/patch.js";
import { numberColumn, type ResultPart } from "../model.js";
import type { Layout } from "./layout.js";

const MODES = [
  [1, 0],
  [0, 1],
  [1, 1],
  [2, 0],
  [0, 2],
  [2, 1],
  [1, 2],
  [3, 0],
];

export function resonancePart({ patch: main, slot }: Layout): ResultPart {
  const pieces = slot ? subCavities(main, slot) : [];
  const modes = MODES.map(([m, n]) => ({ cavity: "main", patch: main, m, n }));
  modes.sort((a, b) => patchResonanceHz(main, a.m, a.n) - patchResonanceHz(main, b.m, b.n));
  const cavities = [...modes, ...pieces.map(({ name, patch }) => ({ cavity: name, patch, m: 1, n: 0 }))];
  const rows = cavities.map(({ cavity, patch, m, n }) => ({
    cavity,
    mode: `TM${m}${n}`,
    frequency_hz: patchResonanceHz(patch, m, n),
    length_m: patch.lengthM,
    width_m: patch.widthM,
    eps_eff: effectivePermittivity(patch),
    edge_extension_m: edgeExtensionM(patch),
  }));
  const table: Table = {
    name: "resonances",
    description: "By the transmission-line formula: the modes of the plain patch, and the first of each sub-cavity",
    columns: [
      { name: "cavity", type: "text", description: "main; or A before the slot, B and C beside it, D beyond it" },
      { name: "mode", type: "text", description: "TMmn: m half waves along the length, n across the width" },
      numberColumn("frequency_hz", "Hz", "The resonance"),
      numberColumn("length_m", "m", "The cavity's length"),
      numberColumn("width_m", "m", "The cavity's width"),
      numberColumn("eps_eff", undefined, "Effective permittivity"),
      numberColumn("edge_extension_m", "m", "What the fringing field adds at each radiating edge"),
    ],
    rows,
  };
  const bars = rows.map((row) => ({
    label: row.cavity === "main" ? row.mode : row.cavity,
    value: row.frequency_hz / 1e6,
  }));
  const x = { label: slot ? "Mode of the patch, or sub-cavity" : "Mode" };
  return {
    tables: [table],
    panels: [
      { kind: "bars", title: "Resonances by the transmission-line formula", x, y: { label: "Frequency (MHz)" }, bars },
    ],
  };
}
