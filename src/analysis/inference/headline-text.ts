import { round, roundSignificant } from "../../domain/round.js";
import { nameOf } from "./effects.js";
import { isFound } from "./fit.js";
import type { Design, Effect, Reach, Tested } from "./result.js";

type Band = Pick<Design, "zone_m" | "reference_from_m" | "reference_to_m">;

export function tellTooLittle({ stretches, more_road_needed_km: moreKm }: Effect, design: Design): string[] {
  const opening = `Too little data to say whether service differs within ${design.zone_m} m of the lines.`;
  if (moreKm === null) {
    return [
      opening,
      `A verdict needs ${design.min_stretches} stretches of corridor driven both there and ${awayOf(design)}, ` +
        `and these drives have ${stretches === 0 ? "none" : stretches}.`,
    ];
  }
  const places = design.min_stretches - stretches;
  return [
    opening,
    `These drives cover ${countStretches(stretches)} of corridor, and too little other road to show what chance does.`,
    `A verdict needs about ${moreKm} km more of road away from the lines, in a log that also crosses one, ` +
      `or crossings at ${places} more ${places === 1 ? "place" : "places"}.`,
  ];
}

export function tellFound(
  lead: Effect,
  wideLoss: Reach | undefined,
  tested: readonly Effect[],
  design: Design,
): string[] {
  const quoted = wideLoss ?? lead;
  const isWorse = quoted.verdict === "degraded";
  const sentences = [
    `Service is ${isWorse ? "worse" : "better"} within ${design.zone_m} m of the lines.`,
    tellDifference(quoted, wideLoss ?? design, design),
  ];
  if (wideLoss && lead.estimate !== null) {
    const usual = `The zone differs from the usual reference, ${awayOf(design)}, by ${amount(lead.estimate, lead)}`;
    sentences.push(`${usual}, so the loss may reach beyond the zone.`);
  }
  if (tested.length > 1) sentences.push(`This holds after allowing for the ${tested.length} metrics tested.`);
  const better = tested.filter((effect) => effect.adjusted_verdict === "improved" && isWorse);
  if (better.length > 0)
    sentences.push(`On the other hand, ${better.map((effect) => `${nameOf(effect)} is better`).join(" and ")}.`);
  return [...sentences, ...tellScope(quoted), "It does not by itself show that the lines are the cause."];
}

/** `farther` holds the rows against the farther references, where the headline takes them into account. */
export function tellNoEffect(
  lead: Effect,
  tested: readonly Effect[],
  farther: readonly Reach[],
  design: Design,
): string[] {
  const sentences = [
    `No detectable effect within ${design.zone_m} m of the lines.`,
    tellDifference(lead, design, design),
    ...tellScope(lead),
    tellDetectable(lead, farther, design),
    ...tellMorePlaces(lead, design),
  ];
  const alone = tested.filter(({ verdict }) => isFound(verdict)).map((row) => `${nameOf(row)} looks ${row.verdict}`);
  if (alone.length > 0) {
    const among = tested.length > 1 ? `among ${tested.length} metrics` : "at so few places";
    sentences.push(`Taken alone, ${alone.join(" and ")}, but chance could do that ${among}.`);
  }
  const wide = farther.find(({ verdict }) => verdict === "degraded");
  if (wide) {
    const difference = `${subjectOf(wide, wide, design)} differs by ${amount(wide.estimate!, wide)} from ${awayOf(wide)}`;
    sentences.push(`A wider loss is not ruled out: ${difference}, though chance could do that among so many tests.`);
  }
  return sentences;
}

/** Taking the level out leaves less scatter, so noise can show there first. It does not decide the headline. */
export function tellNoise(atEqualLevel: readonly Tested[]): string[] {
  const noisy = atEqualLevel.find((row) => row.adjusted_verdict === "degraded");
  return noisy ? [`At equal level ${nameOf(noisy)} looks worse, which may be interference.`] : [];
}

function tellDifference(row: Tested, band: Band, design: Design): string {
  return (
    `${subjectOf(row, band, design)} differs by ${amount(row.estimate!, row)} from the same drives ${awayOf(band)} ` +
    `(95 % interval ${tidy(row.low!)} to ${amount(row.high!, row)}, over ${countStretches(row.stretches)}).`
  );
}

function subjectOf(row: Tested, band: Band, design: Design): string {
  return band.zone_m === design.zone_m ? nameOf(row) : `${nameOf(row)} within ${band.zone_m} m`;
}

function tellScope({ basis, stretches }: Tested): string[] {
  if (basis !== "placebos") return [];
  return [
    `The interval comes from placebos along the same roads, so this is about ${stretches === 1 ? "this place" : "these places"}, ` +
      "not about lines in general.",
  ];
}

/** A reference cannot show a loss that covers it too, so the claim says how wide a loss it holds for. */
function tellDetectable(lead: Effect, farther: readonly Reach[], design: Design): string {
  const claim = `These drives could have shown a loss of about ${amount(lead.smallest_detectable_loss!, lead)} or more`;
  if (farther.length === 0) return `${claim}.`;
  const widest = farther.findLast((row) => nameOf(row) === nameOf(lead) && row.smallest_detectable_loss !== null);
  const wider = widest
    ? `, or of ${amount(widest.smallest_detectable_loss!, widest)} if it reaches ${widest.reference_from_m} m`
    : "";
  return `${claim} that ends within ${design.reference_from_m} m${wider}.`;
}

function tellMorePlaces(lead: Effect, design: Design): string[] {
  if (!lead.more_places_needed) return [];
  const [places, passes] = [lead.more_places_needed, lead.more_crossings_needed!].map((n) => roundSignificant(n, 2));
  const crossings = places === 1 ? "crossing at a new place" : "crossings at new places";
  const often =
    lead.crossings > lead.stretches ? `, if each is driven as often as these (${passes} passes in all)` : "";
  return [`About ${places} more ${crossings} would show ${design.target_loss_db} dB${often}.`];
}

function countStretches(count: number): string {
  return `${count} ${count === 1 ? "stretch" : "stretches"}`;
}

function awayOf(band: Band): string {
  return `${band.reference_from_m}-${band.reference_to_m} m away`;
}

function tidy(value: number): number {
  return round(value, Math.abs(value) < 1 ? 2 : 1);
}

export function amount(value: number, { unit }: Tested): string {
  return unit ? `${tidy(value)} ${unit}` : String(tidy(value));
}
