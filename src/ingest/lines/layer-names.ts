import { phrases } from "./vocabulary.js";
import { wordsOf } from "./words.js";

/** What the name of a layer, folder or file says that it holds. */
export interface Subject {
  power: boolean;
  roads: boolean;
  /** Railways, rivers, boundaries, pipes and the like. */
  other: boolean;
  /** The name speaks only of roads or other things: `SU_RoadLink` does, and `river_crossing` does not. */
  isOnlyOtherThings: boolean;
}

const POWER = phrases(
  "power*, *electri*, *elektri*, elec, transmission*, voltage, tension, overhead, ohl, e?[hlm]v, kv, \\d+kv, ht[ab]?, bt",
  "strom*, *spannung*, *freileitung*, ax leitung, aerien*, aere[ao]s?",
);
const ROADS = phrases(
  "roads?, roadlinks?, streets?, highways?, motorways?, routes?, routiere?s?, voiries?, rues?",
  "strassen?, strassen(achse|netz), fahr(bahn|weg)achse, carreteras?, calles?, vial, viales, viari[ao]",
);
const OTHER = phrases(
  "rail*, tram*, rivers?, streams?, water*, canals?, coast*, tidal, contours?, boundar*, fences?, hedges?, pipe*, gas, sewers?",
  "telecom*, telephone, fib(re|er), buildings?, parcel*, footpaths?",
  "ferrees?, hydrograph*, cours d eau, rivieres?, limites?, orograph*, courbes?, niveau, haies?, gaz, canalisations?, batiments?",
  "bahn*, eisenbahn*, gewa?e?sser*, fluss, *grenzen?, rohr*, hoe?henlinien?",
  "ferrocarril*, hidrograf*, rios?, curvas?, nivel, tuberias?, gasoductos?, oleoductos?",
);
/** Words that map makers put round any subject, with prefixes such as a tile's letters. */
const FILLER = phrases(
  "\\w\\w?\\w?, \\d+, line, link, track, network, centre line, center line, surface, free, open, main",
  "ligne, troncon, voie, reseau, tramo",
);

export function subjectOf(name: string): Subject {
  const words = wordsOf(name);
  const [power, roads, other] = [POWER, ROADS, OTHER].map((pattern) => words.search(pattern) >= 0);
  const rest = [ROADS, OTHER, FILLER].reduce((text, pattern) => text.replace(pattern, ""), words);
  // In English, "route" may mean the path of a power line.
  const mayBePowerLine = /(?<!troncon de )\broute\b/.test(words);
  return {
    power,
    roads,
    other,
    isOnlyOtherThings: (roads || other) && !power && !mayBePowerLine && rest.trim() === "",
  };
}

/** A file's name with no ending, which is the name of its layer where the format gives none. */
export function stemOf(fileName: string): string {
  return fileName.replace(/(\.osm)?\.[a-z]\w{0,7}$/i, "");
}
