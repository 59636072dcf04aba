import type { LinesLeftOut, PowerLine } from "../../domain/power-line.js";
import { FileWarnings } from "../files/warnings.js";
import { type AttributeReader, type Attributes, withNestedTags } from "./attributes.js";
import { ClueReader } from "./clues.js";
import { toWgs84 } from "./coordinates.js";
import { checkSpans, isPolyline } from "./polyline-checks.js";
import { Doubts } from "./doubts.js";
import { factsOf } from "./facts.js";
import { KindJudge } from "./kind.js";
import type { Feature, Layer } from "./layer.js";
import { stemOf } from "./layer-names.js";
import { checkVertexCount } from "./limits.js";
import { LineFilter } from "./selection.js";
import type { LineSettings } from "./settings.js";
import type { LineKind } from "./vocabulary.js";
import { isYes } from "./vocabulary.js";

/** A line of one file, before repeats are dropped. Its id may be empty, or the same as another's. */
export interface Candidate {
  line: PowerLine;
  kind: Exclude<LineKind, "not_a_line">;
  /** `way/123`, for an OSM way. */
  way: string | undefined;
}

export interface FileCandidates extends Pick<LinesLeftOut, "not_a_line" | "filtered" | "invalid"> {
  candidates: Candidate[];
  doubts: Doubts;
  synthetic: boolean;
}

/** The lines among one file's features, in WGS 84. Each part of a multi-line is a line. */
export async function candidatesOf(
  layers: Layer[],
  reader: AttributeReader,
  settings: LineSettings,
  warnings: FileWarnings,
  filter = new LineFilter(settings),
): Promise<FileCandidates> {
  let vertices = 0;
  for (const { parts } of layers.flatMap((layer) => layer.features)) {
    for (const part of parts ?? []) checkVertexCount(warnings.file, (vertices += part.x.length));
  }
  const finder = new CandidateFinder(reader, filter, settings, warnings);
  for (const layer of layers) await finder.add(layer);
  return finder.found;
}

class CandidateFinder {
  readonly found: FileCandidates;
  private readonly clues = new ClueReader();
  private readonly judge: KindJudge;

  constructor(
    private readonly reader: AttributeReader,
    private readonly filter: LineFilter,
    private readonly settings: LineSettings,
    private readonly warnings: FileWarnings,
  ) {
    const doubts = new Doubts(warnings);
    this.found = { candidates: [], doubts, not_a_line: 0, filtered: 0, invalid: 0, synthetic: false };
    this.judge = new KindJudge(settings.out_of_service === "leave_out", doubts);
  }

  async add(layer: Layer): Promise<void> {
    const { found, filter } = this;
    const layerNames = [...new Set([layer.name ?? [], stemOf(this.warnings.file)].flat())];
    const isListed = filter.passesNames(layerNames);
    found[layer.unselected && !isListed ? "filtered" : "not_a_line"] += layer.unread ?? 0;
    if (layer.unselected && isListed) found.doubts.leaveOutByName(layerNames[0], "not_a_line", layer.unread);

    await toWgs84(layer, this.settings, this.warnings);
    const allTags = layer.features.map(({ attributes }) => withNestedTags(attributes));
    const allAttributes = allTags.map((tags) => this.reader.read(tags));
    const hasPowerTags = allAttributes.some(({ power }) => power !== undefined);
    const passes = filter.attributeTest(allTags);
    found.synthetic ||= Boolean(layer.synthetic) || allAttributes.some(({ synthetic }) => isYes(synthetic));

    layer.features.forEach((feature, index) => {
      const [tags, attributes] = [allTags[index], allAttributes[index]];
      const names = feature.folders ? [...feature.folders, ...layerNames] : layerNames;
      if (feature.parts === null) return void found.not_a_line++;
      if (!filter.passesNames(names) || !passes(tags)) return void found.filtered++;
      const way = wayOf(feature, attributes);
      const kind = this.judge.kindOf({
        attributes,
        clues: filter.cluesToJudge(this.clues.read(tags)),
        names: filter.namesToJudge(names),
        needsPowerTag: layer.osm || (hasPowerTags && way !== undefined),
      });
      if (kind === "not_a_line") found.not_a_line++;
      else this.addParts(feature, attributes, layer, { kind, way });
    });
  }

  private addParts(
    feature: Feature,
    attributes: Attributes,
    layer: Layer,
    { kind, way }: Omit<Candidate, "line">,
  ): void {
    const { settings, warnings } = this;
    // What cannot be read of a line that is left out is not worth a warning.
    const facts = factsOf(
      attributes,
      feature.place,
      settings,
      kind === "overhead" ? warnings : new FileWarnings(warnings.file),
    );
    const ownId = attributes.id ?? feature.id ?? attributes.name ?? attributes.ref ?? "";
    const id = settings.id_attribute ? ownId : (way ?? ownId);
    for (const part of feature.parts?.length ? feature.parts : [undefined]) {
      if (!isPolyline(part, feature, warnings)) this.found.invalid++;
      else {
        const line: PowerLine = { id, ...facts, lon: part.x, lat: part.y };
        if (part.towerRefs?.some(Boolean)) line.towerRefs = part.towerRefs;
        if (layer.towers) checkSpans(line, feature, layer, warnings);
        this.found.candidates.push({ line, kind, way });
      }
    }
  }
}

function wayOf(feature: Feature, { osmId, id }: Attributes): string | undefined {
  const number = /^(?:way\/|w)?([1-9]\d*)$/.exec(osmId ?? "")?.[1];
  return number ? `way/${number}` : [feature.id, id].find((text) => text && /^way\/[1-9]\d*$/.test(text));
}
