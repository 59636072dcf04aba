/** Opens whatever hides the element that the address points to. */
function unfoldTo(hash: string): void {
  const target = document.getElementById(hash.slice(1));
  if (!target) return;
  target.querySelector(":scope > .fold")?.setAttribute("open", "");
  for (let around: Element | null = target; around; around = around.parentElement) {
    if (around instanceof HTMLDetailsElement) around.open = true;
  }
}

/** Opens the folded parts that belong on paper, and closes them again afterwards. */
function unfoldForPrint(): void {
  const closed = document.querySelectorAll<HTMLDetailsElement>("details[data-print]:not([open])");
  for (const details of closed) details.open = true;
  addEventListener("afterprint", () => closed.forEach((details) => (details.open = false)), { once: true });
}

/** Makes folded parts open when a link leads into them, and for printing. */
export function unfoldOnDemand(): void {
  addEventListener("beforeprint", unfoldForPrint);
  addEventListener("hashchange", () => unfoldTo(location.hash));
  addEventListener("click", ({ target, defaultPrevented }) => {
    const link = (target as Element).closest<HTMLAnchorElement>('a[href^="#"]');
    if (link && !defaultPrevented) unfoldTo(link.hash);
  });
  unfoldTo(location.hash);
}
