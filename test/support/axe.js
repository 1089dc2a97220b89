import {readFileSync} from "node:fs";
import {createRequire} from "node:module";

const SOURCE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** The serious and the critical violations that axe-core finds in a page, one line for each element. */
export async function violations(page) {
  await page.evaluate(SOURCE);
  const found = await page.evaluate(async () => (await window.axe.run({resultTypes: ["violations"]})).violations);
  return found
    .filter(({impact}) => impact === "serious" || impact === "critical")
    .flatMap(({id, nodes}) =>
      nodes.map(({html, any}) => `${id}: ${html.slice(0, 140)} ${any[0]?.message.slice(0, 150) ?? ""}`),
    );
}
