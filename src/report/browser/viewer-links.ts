/** `explore` serves the page with `<meta name="driveline-viewer" content="ADDRESS">`, which names its own page. */
const viewerAddress = document.querySelector<HTMLMetaElement>("meta[name=driveline-viewer]")?.content;

/** Gives the links to the drive viewer within `root` their address, which also shows them. */
export function enableViewerLinks(root: ParentNode): void {
  if (viewerAddress === undefined) return;
  document.body.classList.add("has-viewer");
  for (const link of root.querySelectorAll<HTMLAnchorElement>("a.viewer-link")) {
    link.href = `${viewerAddress}#${link.dataset.at}`;
  }
}
