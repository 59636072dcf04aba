import "leaflet/dist/leaflet.css";
import "./page.css";
import "./answer.css";
import "./tables.css";
import "./figures.css";
import "./findings.css";
import "./sheet.css";
import "./phone.css";
import "./map.css";
import "./print.css";
import type { MapData } from "../page/map-data.js";
import { startMap } from "./map.js";
import { unfoldOnDemand } from "./unfold.js";
import { enableViewerLinks } from "./viewer-links.js";

unfoldOnDemand();
enableViewerLinks(document);

const mapData = document.getElementById("map-data");
if (mapData) startMap(JSON.parse(mapData.textContent!) as MapData);
