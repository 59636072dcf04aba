/** The words for how a line is laid and whether it is in service, in English, French, German and Spanish. */

export type Laying = "overhead" | "underground" | "underwater" | "indoor";

export type LineKind = Laying | "not_in_service" | "not_a_line";
export type State = "in_service" | "not_in_service";

/** `doubtful` is for words that say both, or that are used for either. */
export interface Meaning {
  laying?: Laying | "doubtful";
  state?: State | "doubtful";
  /** The text holds no words but those that were understood. */
  isWhole: boolean;
}

/** Builds a pattern from comma-separated phrases, spelled as `wordsOf` gives them. `*` matches the rest of a word. */
export function phrases(...lists: string[]): RegExp {
  const alternatives = lists.flatMap((list) => list.split(/,\s*/)).map((phrase) => phrase.replaceAll("*", "\\w*"));
  return new RegExp(`\\b(?:${alternatives.join("|").replaceAll(" ", " ?")})\\b`, "g");
}

const LAYINGS: [Laying, RegExp][] = [
  [
    "overhead",
    phrases(
      "*over head*, *overground*, above ground, *aerial*, oh, ohl, o h, suspended or elevated",
      "*aerien*, aero, aero souterrain*",
      "*freileitung*, oberirdisch*, luftkabel",
      "aere[ao]s?, elevad[ao]s?",
    ),
  ],
  [
    "underwater",
    phrases(
      "*under water*, *submarin*, *sub sea, submerged",
      "*sous marin*, immergee?s?",
      "*seekabel*, unterwasser*",
      "subacuatic[ao]s?",
    ),
  ],
  ["indoor", phrases("*indoor*", "*interieur*", "innenraum*")],
  [
    "underground",
    phrases(
      "*under groun*, *buried, below ground, ug, ugc, u g",
      "*souterr*, *enterre*, enfouie?s?",
      "*kabel, *kabeln, kabeltrasse*, kabelleitung*, unterirdi*, erdverlegt*",
      "subterran*, soterrad[ao]s?, enterrad[ao]s?",
    ),
  ],
];
/** To a utility a cable is buried, but others call any wire one. */
const DOUBTFUL_LAYING = phrases("cables?, mixed, mixte, mixt[ao]s?, gemischt, partial*, partly, teilverkabel*, tunnel");

const NOT_IN_SERVICE = phrases(
  "(not|out of|no longer in|not in|not yet in) (service|use|operation), (not|non|no) (operational|active|energi[sz]ed|built), inactive",
  "de energi[sz]ed, disused, unused, abandon*, decommis*, dismantl*, demolished, razed, retired, mothballed, cancell?ed",
  "planned, proposed, future, under cons*, in construction, being built, in planning, in permitting, under consideration",
  "hors (service|exploit*|tension|conduite), inactif, en (projet|construction), projetee?s?, planifiee?s?, prevue?s?",
  "deposee?s?, demantelee?s?, desaffectee?s?, accord administratif",
  "ausser betrieb, nicht in betrieb, stillgeleg*, geplant*, in planung, im bau, in bau, (zu)?r(u|ue)ckgebaut*, abgebaut*, inaktiv",
  "fuera de (servicio|uso), en desuso, sin (servicio|tension), no operativ[ao], inactiv[ao]s?, en construccion, en proyecto",
  "proyectad[ao]s?, planificad[ao]s?, previst[ao]s?, propuest[ao]s?, futur[ao]?s?, desmantelad[ao]s?, desconectad[ao]s?",
);
/** These tell of a state only where one is expected: a file may be called `lines_projected`, or `removed_duplicates`. */
const NOT_IN_SERVICE_AS_STATE = phrases(
  "construction, projected, planning, removed, idle, dead, approved, permitted, consented, committed, destroyed",
  "projet, planung, bau, genehmigt, proyecto, construccion, baja",
);
const IN_SERVICE = phrases(
  "in servic*, in use, in operation, existing, operational, operating, active, functional, energi[sz]ed, live, commissioned, built, constructed",
  "en (service|exploit*), sous tension, existante?s?, actif, construite?s?",
  "in betrieb, bestand*, bestehend*, aktiv",
  "en (servicio|uso|operacion|explotacion), existentes?, operativ[ao]s?, activ[ao]s?, construid[ao]s?",
);

/** What `words`, as `wordsOf` gives them, say of a line. `expectsState` is for the value of an attribute of state. */
export function meaningOf(words: string, expectsState: boolean): Meaning {
  let rest = words;
  const take = (pattern: RegExp): boolean => rest !== (rest = rest.replace(pattern, ""));

  const isMixed = /\baereo? ?subterran|\baero ?souterr|\b(partial|partly)/.test(words);
  const layings = LAYINGS.filter(([, pattern]) => take(pattern)).map(([laying]) => laying);
  const isDoubtful = take(DOUBTFUL_LAYING) ? layings.length === 0 || isMixed : isMixed;
  const isBoth = layings[0] === "overhead" && layings.length > 1;
  const isDead = take(NOT_IN_SERVICE) || (expectsState && take(NOT_IN_SERVICE_AS_STATE));
  const isLive = take(IN_SERVICE);
  return {
    laying: isDoubtful || isBoth ? "doubtful" : layings[0],
    state: isDead && isLive ? "doubtful" : isDead ? "not_in_service" : isLive ? "in_service" : undefined,
    isWhole: rest.trim() === "" && words !== "",
  };
}

export function isYes(flag: string | undefined): boolean {
  return flag !== undefined && /^(yes|y|true|t|1|oui|vrai|ja|wahr|s[ií]|verdadero)$/i.test(flag);
}

export function isNo(flag: string): boolean {
  return /^(no|n|false|f|0|non|faux|nein|falsch|falso)$/i.test(flag);
}
