/** Plot and Inputs leave out some names and roles that a screen reader needs. This adds them to whatever enters the page. */

function mend(root: Element): void {
  // Plot names its marks, and a name needs a role.
  for (const mark of root.querySelectorAll("svg [aria-label]:not([role])")) mark.setAttribute("role", "group");
  // The label of a range belongs to its number box alone.
  for (const slider of root.querySelectorAll('form input[type="range"]:not([aria-label])'))
    slider.ariaLabel = `Slider: ${slider.closest("form")?.querySelector("label")?.textContent ?? "value"}`;
  for (const box of root.querySelectorAll("tr > :first-child > input:not([aria-label])"))
    box.ariaLabel = box.closest("thead")
      ? "Select all rows"
      : `Select ${box.closest("tr")?.cells[1]?.textContent ?? "the row"}`;
}

export function keepAccessible(): void {
  mend(document.documentElement);
  new MutationObserver((changes) => {
    const added = changes.flatMap(({addedNodes}) => [...addedNodes]);
    for (const node of added) if (node instanceof Element) mend(node);
  }).observe(document.documentElement, {childList: true, subtree: true});
}
