import L from "leaflet";
import { byId, element } from "../../explorer/browser/dom.js";

const PLACE_ZOOM = 17;

/** Makes each link with `data-place` bring its points into view, and label the first. */
export function followPlaceLinks(map: L.Map, homeLon: number): void {
  document.addEventListener("click", (event) => {
    const link = (event.target as Element).closest<HTMLElement>("a[data-place]");
    if (!link) return;
    event.preventDefault();
    // The map's longitudes run on past ±180° where the route crosses the antimeridian.
    const points = (JSON.parse(link.dataset.place!) as [number, number][]).map(([lat, lon]) =>
      L.latLng(lat, lon + 360 * Math.round((homeLon - lon) / 360)),
    );
    map.fitBounds(L.latLngBounds(points), { padding: [60, 60], maxZoom: PLACE_ZOOM, animate: false });
    map.openPopup(element("b", {}, link.dataset.name!), points[0]);
    byId("map-view").scrollIntoView();
  });
}
