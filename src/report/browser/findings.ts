import L from "leaflet";
import type { MapData } from "../page/map-data.js";
import { byId, element } from "../../explorer/browser/dom.js";

/** This zoom is close enough to tell one tower from the next. */
const FINDING_ZOOM = 17;
/** Findings past this rank are small dots until they are chosen, so that they hide less of the route. */
const NUMBERED = 5;

/** Marks the findings. A click on a marker, or on a link to it, shows its place on the map and its passes beneath. */
export function findingsLayer(map: L.Map, findings: MapData["findings"]): L.LayerGroup {
  const badges = new Map<number, HTMLElement>();
  const show = ({ rank, lat, lon }: MapData["findings"][number]): void => {
    map.setView([lat, lon], Math.max(map.getZoom(), FINDING_ZOOM));
    for (const [other, badge] of badges) badge.classList.toggle("chosen", other === rank);
    const entry = byId<HTMLElement>(`finding-${rank}`).cloneNode(true) as HTMLDetailsElement;
    entry.removeAttribute("id");
    entry.open = true;
    byId("map-finding").replaceChildren(entry);
    byId("map-view").scrollIntoView();
  };

  const markers = findings.map((finding) => {
    const { rank, strength, lat, lon } = finding;
    badges.set(
      rank,
      element("span", { className: `rank ${strength}${rank > NUMBERED ? " minor" : ""}` }, String(rank)),
    );
    const icon = L.divIcon({ html: badges.get(rank), className: "finding-marker", iconSize: [24, 24] });
    return L.marker([lat, lon], { icon, title: `Finding ${rank}`, zIndexOffset: 1000 * (findings.length - rank) })
      .on("click", () => show(finding))
      .on("keypress", ({ originalEvent }) => originalEvent.key === "Enter" && show(finding));
  });

  document.addEventListener("click", (event) => {
    const link = (event.target as Element).closest<HTMLElement>("a[data-finding]");
    const finding = findings.find(({ rank }) => String(rank) === link?.dataset.finding);
    if (!finding) return;
    event.preventDefault();
    show(finding);
  });
  return L.layerGroup(markers);
}
