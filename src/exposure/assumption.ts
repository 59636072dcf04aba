import type { LineFacts } from "../domain/power-line.js";
import type { Conductor } from "../physics/fields/conductor.js";
import type { ExposureSettings, LineOverride, Phasing, TowerType } from "./settings.js";
import { libraryTypeFor, TOWER_LIBRARY, transposed, typicalPhasing } from "./tower-library.js";

/** A bundle of more wires than this is a slip in the line's file. */
const MAX_SUBCONDUCTORS = 8;

/** The tower type, voltage and current that are assumed for one line. */
export interface LineAssumption {
  typeName: string;
  type: TowerType;
  /** The highest voltage of any conductor. */
  voltageKv: number;
  currentA: number;
  /** The number of wires in each phase. If undefined, the type's own number applies. */
  subconductors: number | undefined;
  /** Null for a single circuit, and for a type of the user's, which stands as written. */
  phasing: Phasing | null;
  /** A phrase that says why these values were chosen. */
  reason: string;
}

export function matches({ match }: LineOverride, line: LineFacts): boolean {
  return (
    (match.id === undefined || String(match.id) === line.id) &&
    (match.name === undefined || String(match.name) === line.name) &&
    (match.voltage_kv === undefined || match.voltage_kv === line.voltageKv)
  );
}

export function towerTypeNamed(name: string, settings: ExposureSettings): TowerType | undefined {
  return Object.hasOwn(settings.tower_types, name) ? settings.tower_types[name] : TOWER_LIBRARY.get(name);
}

/**
 * Chooses a line's tower type, voltage and current. A type of the library takes the line's own voltage and bundle;
 * a user's type stands as written. An override goes before either.
 */
export function assume(line: LineFacts, settings: ExposureSettings): LineAssumption {
  const overrides = settings.overrides.filter((override) => matches(override, line));
  const given = <Key extends keyof LineOverride>(key: Key): LineOverride[Key] | undefined =>
    overrides.findLast((override) => override[key] !== undefined)?.[key];

  const knownKv = given("voltage_kv") ?? (line.voltageKv || undefined);
  const circuits = given("circuits") ?? (line.circuits || Math.floor((line.cables ?? 0) / 3) || 1);
  const typeName = given("tower_type") ?? libraryTypeFor(knownKv ?? settings.default_voltage_kv, circuits);
  const type = towerTypeNamed(typeName, settings)!;
  const isOwn = Object.hasOwn(settings.tower_types, typeName);

  const reasons: string[] = [];
  if (given("tower_type")) reasons.push("type from an override");
  else if (knownKv === undefined) reasons.push("no voltage in the file, so the default");
  else reasons.push(`type by the voltage in ${given("voltage_kv") ? "an override" : "the file"}`);
  if (!given("tower_type") && circuits > 2) reasons.push(`2 of its ${circuits} circuits`);
  if (!given("tower_type") && !given("circuits") && !line.circuits && !line.cables) reasons.push("one circuit assumed");

  if (line.frequencyHz === 0) {
    const reason = "direct current, which gives no alternating field";
    return { typeName, type, voltageKv: 0, currentA: 0, subconductors: undefined, phasing: null, reason };
  }
  const isCurrentGiven = given("current_a") !== undefined;
  reasons.push(isCurrentGiven ? "current from an override" : isOwn ? "current of that type" : "current assumed");
  const bundle = line.subconductors && line.subconductors <= MAX_SUBCONDUCTORS ? line.subconductors : undefined;
  const libraryKv = knownKv ?? (given("tower_type") ? undefined : settings.default_voltage_kv);
  const typical = isOwn ? null : typicalPhasing(typeName);
  return {
    typeName,
    type,
    voltageKv: (isOwn ? given("voltage_kv") : libraryKv) ?? largest(type, "voltage_kv"),
    currentA: given("current_a") ?? largest(type, "current_a"),
    subconductors: isOwn ? undefined : (bundle ?? type.conductors[0].subconductors),
    phasing: typical && (given("phasing") ?? (settings.phasing === "typical" ? typical : settings.phasing)),
    reason: reasons.join("; "),
  };
}

/** The type's conductors, scaled so that the highest voltage and current are those assumed. */
export function conductorsOf({ type, voltageKv, currentA, subconductors, phasing }: LineAssumption): Conductor[] {
  const typeKv = largest(type, "voltage_kv");
  const typeA = largest(type, "current_a");
  return (phasing === "transposed" ? transposed(type.conductors) : type.conductors).map((conductor) => {
    const isPhase = conductor.voltage_kv > 0;
    return {
      ...conductor,
      voltage_kv: isPhase ? voltageKv * (conductor.voltage_kv / typeKv) : 0,
      current_a: currentA * (typeA > 0 ? conductor.current_a / typeA : Number(isPhase)),
      ...(isPhase && subconductors && { subconductors }),
    };
  });
}

/** Gives a key that is equal for two assumptions that give the same fields. */
export function keyOf({ typeName, voltageKv, currentA, subconductors, phasing }: LineAssumption): string {
  return [voltageKv, currentA, subconductors, typeName, phasing].join(" ");
}

function largest(type: TowerType, key: "voltage_kv" | "current_a"): number {
  return Math.max(...type.conductors.map((conductor) => Math.abs(conductor[key])));
}
