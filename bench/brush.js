import {median} from "d3";
import {settled} from "../test/support/browser.js";
import {card} from "../test/support/card.js";
import {times} from "./commands.js";

const FOLLOWERS = ".mp-histogram, .mp-density, .mp-population, .mp-yield, .mp-bar";
const STEPS = 12;

/** Runs in the page: `window.step` is the time from the next move of the pointer until every chart has been painted. */
function timeNextStep(followers) {
  window.step = new Promise((done) => {
    const onMove = async () => {
      const startMs = performance.now();
      await window.caughtUp(followers);
      await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
      done(performance.now() - startMs);
    };
    addEventListener("pointermove", onMove, {capture: true, once: true});
  });
}

/** Runs in the page: the time that the engine alone takes for the queries of a step, without pre-aggregation. */
async function timeBareQueries(followers) {
  const {study, caughtUp} = window;
  const table = study.table.bind(study);
  const steps = [];
  for (let from = 10; from < 15; from++) {
    const queries = [];
    study.table = (sql, ...rest) => queries.push(sql) && table(sql, ...rest);
    await study.selection.set({"range.collision_energy_ev": `${from}..${from + 30}`}, {dragging: true});
    await caughtUp(followers);
    const startMs = performance.now();
    for (const sql of queries) await table(sql);
    steps.push(performance.now() - startMs);
  }
  await study.selection.set({"range.collision_energy_ev": ""});
  return steps;
}

/** Drags over the histogram of impact energies with the mouse, as a reader does. */
export async function brushing(page, name, report) {
  const bareMs = median(await page.evaluate(timeBareQueries, FOLLOWERS));
  await settled(page);
  const frame = card(page, "Collision energy").locator(".mp-frame");
  await frame.evaluate((node) => node.scrollIntoView({block: "center"}));
  const {x, y, width, height} = await frame.boundingBox();
  await page.mouse.move(x + 0.25 * width, y + height / 2);
  await page.mouse.down();
  const steps = [];
  for (let step = 0; step <= STEPS; step++) {
    await page.evaluate(timeNextStep, FOLLOWERS);
    await page.mouse.move(x + (0.5 + (0.3 * step) / STEPS) * width, y + height / 2);
    steps.push(await page.evaluate(() => window.step));
  }
  await page.mouse.up();
  await page.locator(".mp-chip").click();
  await settled(page);
  const [firstMs, stepMs] = [steps[0], median(steps.slice(1))];
  const measured = (ms) => `${times(ms / bareMs)} the bare queries (${Math.round(ms)} ms)`;
  report(`A step of a brush on ${name}, until all charts have followed`, measured(stepMs));
  report("Its first step, if the pointer has not rested there", measured(firstMs));
}
