import type { Patch } from "./patch.js";

/** A rectangular slot in a patch, centred across its width. */
export interface Slot {
  /** From the radiating edge on the feed's side to the slot's near end. */
  startM: number;
  /** Along the patch's length. */
  lengthM: number;
  widthM: number;
}

/** The four rectangles that a slot leaves: A before it, B and C beside it, D beyond it. */
export function subCavities(patch: Patch, slot: Slot): { name: string; patch: Patch }[] {
  const beside = { ...patch, lengthM: slot.lengthM, widthM: (patch.widthM - slot.widthM) / 2 };
  return [
    { name: "A", patch: { ...patch, lengthM: slot.startM } },
    { name: "B", patch: beside },
    { name: "C", patch: beside },
    { name: "D", patch: { ...patch, lengthM: patch.lengthM - slot.startM - slot.lengthM } },
  ];
}

/**
 * The hole with magnetic walls that stands for a slot. Current can pass a slot on the metal's top face as well as under
 * it, so the hole is smaller than the slot, and the more so on a thick substrate.
 */
export function effectiveSlot({ heightM }: Patch, slot: Slot): Slot {
  const effectiveM = (sideM: number, otherSideM: number): number => {
    // The side's magnetic polarisability in a thin cavity, and in open space by McDonald's form, act in parallel.
    const inCavity = (Math.PI / 4) * sideM ** 2 * heightM;
    const inSpace = (0.132 * sideM ** 3) / Math.log1p((0.66 * sideM) / otherSideM);
    return sideM * Math.sqrt(inSpace / (inCavity + inSpace));
  };
  const lengthM = effectiveM(slot.lengthM, slot.widthM);
  return { startM: slot.startM + (slot.lengthM - lengthM) / 2, lengthM, widthM: effectiveM(slot.widthM, slot.lengthM) };
}
