/** What each page has in its head, before the user's own. These are classic scripts, so they run even where modules fail. */
import {ICON} from "../../results/icon.js";
import {LOADER_FAILED} from "./loader-errors.js";

// Framework decodes the escapes of an address, which base64 does not have.
export const ICON_LINK = `<link rel="icon" href="data:image/svg+xml;base64,${btoa(ICON)}">`;

/** Adds what Framework's own markup lacks for a screen reader, and allows zooming, which it forbids. */
export const READER_AIDS = `<script>
document.documentElement.lang = "en";
document.querySelector("meta[name=viewport]").content = "width=device-width, initial-scale=1";
addEventListener("DOMContentLoaded", () => {
  document.querySelector("#observablehq-sidebar-toggle")?.setAttribute("aria-label", "Show the menu");
  document.querySelector("#observablehq-sidebar-close")?.setAttribute("aria-hidden", "true");
});
</script>`;

/** Says why the page stays blank, when the browser refuses its modules. */
export const HOST_PROBLEMS = `<script>
addEventListener("error", async ({target}) => {
  const first = document.querySelector("link[rel=modulepreload]");
  if (target.type !== "module" || target.src || !first) return;
  const response = await fetch(first.href).catch(() => undefined);
  const type = response?.headers.get("Content-Type") ?? "no type";
  const textContent =
    location.protocol === "file:"
      ? "Browsers do not run this website from a folder. Put it on a web host, or build it with --single-file."
      : response?.ok && !/script/i.test(type)
        ? "The web host sends .js files as " + type + ", so the browser does not run them. In the host's MIME types, set .js to text/javascript. Python's http.server on Windows takes that type from the registry: use multipactor preview instead."
        : "The scripts of this page could not be loaded. Reload it. If that does not help, check that the host serves the folders whose names start with an underscore.";
  if (document.readyState === "loading") await new Promise((ready) => addEventListener("DOMContentLoaded", ready));
  for (const spinner of document.querySelectorAll("observablehq-loading")) spinner.remove();
  document.querySelector("main").prepend(Object.assign(document.createElement("p"), {className: "page-problem", role: "alert", textContent}));
}, true);
</script>`;

/** For a preview, whose server answers with a loader's error. Framework would show only "Unable to load file". */
export const LOADER_PROBLEMS = `<script>{
const plainFetch = fetch;
window.fetch = async (...request) => {
  const response = await plainFetch(...request);
  const text = response.status === 500 ? await response.clone().text() : "";
  if (text.startsWith(${JSON.stringify(LOADER_FAILED)})) throw new Error(text);
  return response;
};
addEventListener("error", ({target}) => {
  if (!target.matches?.("img[src*='_file/']")) return;
  // Inside the picture's own element, which Framework replaces when the loader is corrected.
  fetch(target.src).catch(({message}) => Object.assign(target, {alt: message, className: "page-problem"}));
}, true);
}</script>`;
