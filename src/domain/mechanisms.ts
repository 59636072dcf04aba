/** The ways in which a line might disturb a radio link. `field` is the thesis's hypothesis, which has no known physics. */
export const MECHANISMS = [
  { name: "corona", label: "corona noise" },
  { name: "gap", label: "spark gaps" },
  { name: "shadow", label: "tower shadowing" },
  { name: "field", label: "the power-frequency field hypothesis" },
] as const;
export type Mechanism = (typeof MECHANISMS)[number]["name"];

/** What a mechanism is expected to change: the value with the mechanism minus the value without it. */
export const PERTURBATIONS = [
  { name: "level_db", label: "received level", unit: "dB" },
  { name: "noise_db", label: "noise floor", unit: "dB" },
  { name: "ber_pct", label: "bit error rate", unit: "%" },
  { name: "rxqual", label: "RxQual", unit: "" },
] as const;
export type Perturbation = (typeof PERTURBATIONS)[number]["name"];

/** The changes that some metric can be set against. No log holds a BER. */
export const LOGGED_CHANGES = ["level_db", "noise_db", "rxqual"] as const;

export type ExpectedColumn = `expected_${Mechanism}_${Perturbation}`;

export function expectedColumn(mechanism: Mechanism, perturbation: Perturbation): ExpectedColumn {
  return `expected_${mechanism}_${perturbation}`;
}
