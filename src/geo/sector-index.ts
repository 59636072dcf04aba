import type { Sector, SiteMatch } from "../domain/site.js";

/** A cell's whole identity is its node's number times this, plus its own. Logs number NR cells as they do LTE's. */
const CELLS_IN_NODE: Record<string, number> = { UMTS: 2 ** 16, LTE: 2 ** 8, NR: 2 ** 8 };

/** Finds the sectors that fit a sample's cell. A value that the sample or the sector lacks rules nothing out. */
export class SectorIndex {
  private readonly byCell = new Map<string, number[]>();
  /** Lists sectors under the other ways in which logs write their identity, with keys such as `LTE 1049601`. */
  private readonly byOtherIdentity = new Map<string, number[]>();
  /** Each sector's network code, and the brand in its operator's name. */
  private readonly codes: (string | undefined)[] = [];
  private readonly brands: (string | undefined)[] = [];
  private readonly knownBrands: Set<string | undefined>;

  constructor(
    private readonly sectors: readonly Sector[],
    private readonly match: SiteMatch,
  ) {
    const add = (map: Map<string, number[]>, key: string, index: number): unknown =>
      map.get(key)?.push(index) ?? map.set(key, [index]);
    sectors.forEach((sector, index) => {
      add(this.byCell, sector.cell, index);
      if (match === "nearest") return;
      for (const identity of otherIdentities(sector)) add(this.byOtherIdentity, identity, index);
      this.codes[index] = codeOf(sector.network) ?? codeOf(sector.operator);
      this.brands[index] = brandOf(sector.operator);
    });
    this.knownBrands = new Set(this.brands);
  }

  /**
   * Gives the indices of the sectors that fit. An operator's name that no sector has may be another spelling, and rules
   * none out.
   */
  fitting(
    cell: string,
    tech: string | null | undefined,
    areaCode: number,
    operator: string | null | undefined,
  ): number[] {
    const code = codeOf(operator);
    const brand = this.knownBrands.has(brandOf(operator)) ? brandOf(operator) : undefined;
    const fits = (index: number): boolean => {
      const sector = this.sectors[index];
      return (
        (sector.tech === null || sector.tech === tech) &&
        (sector.areaCode === null || Number.isNaN(areaCode) || sector.areaCode === areaCode) &&
        (!code || (this.codes[index] ?? code) === code) &&
        (!brand || (this.brands[index] ?? brand) === brand)
      );
    };
    const named = [...(this.byCell.get(cell) ?? []), ...(this.byOtherIdentity.get(`${tech} ${cell}`) ?? [])].filter(
      fits,
    );
    if (named.length > 0 || tech !== "UMTS" || this.match === "nearest") return named;
    // A table may give only the last 16 bits of a UMTS identity, and no RNC.
    const short = this.byCell.get(String(Number(cell) % CELLS_IN_NODE.UMTS)) ?? [];
    return short.filter(
      (index) => fits(index) && this.sectors[index].tech === "UMTS" && this.sectors[index].node === undefined,
    );
  }
}

/** The whole identity of a cell that is numbered within its node, and the last 16 bits of a whole UMTS one. */
function otherIdentities({ cell, node, tech }: Sector): string[] {
  const [, nodeText = node, ownText] = /^(?:(\d{1,7})[-_:])?(\d{1,11})$/.exec(cell) ?? [];
  const own = Number(ownText);
  return Object.entries(CELLS_IN_NODE).flatMap(([its, cells]) => {
    if (own < cells && nodeText !== undefined) return `${its} ${Number(nodeText) * cells + own}`;
    return own >= cells && its === "UMTS" && tech === "UMTS" ? `${its} ${own % cells}` : [];
  });
}

/** Normalises a network code: `60501`, `605-01` and `605 1` all give `605-1`. */
function codeOf(operator: string | null | undefined): string | undefined {
  const [, country, network] = /^(\d{3})[-\s/]?(\d{1,3})$/.exec(operator ?? "") ?? [];
  return country && `${country}-${Number(network)}`;
}

/** The first word of three letters or more, or else the whole name: `Orange F` and `ORANGE France` are one brand. */
function brandOf(operator: string | null | undefined): string | undefined {
  if (!operator || codeOf(operator)) return undefined;
  const name = operator
    .normalize("NFKD")
    .replace(/[\p{M}&.-]/gu, "")
    .toLowerCase();
  return /\p{L}{3,}/u.exec(name)?.[0] ?? name;
}
