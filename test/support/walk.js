// Random use of a report, and what must be the same whenever its address is.
import {settled} from "./browser.js";
import {download, drag} from "./site.js";

const NUMBERS = ["0", "1", "0.6", "2.5", "3", "40", "120", "350", "-3", "1e9", "", "1e"];
const TEXTS = {
  "Particle ids": ["1-900", "5, 300-2000", "five", ""],
  "SQL condition": ["generation > 2", "first_time_ns < 1.5", "genration > 2", "(", ""],
};
const QUERIES = ["SELECT count(*) AS n FROM runs", "FROM population ORDER BY ALL LIMIT 3", "SELECT nothing FROM runs"];
const BUTTONS = `.mp-chip, .mp-unapplied, .mp-sites tbody button, .mp-particles button:enabled:not([aria-label^=Download]),
  .mp-runs form th[title], [aria-label="Standard views"] button, .mp-contents button, .mp-fold:not([open]) > summary`;

/** Does one thing that a reader might, and says what. */
export async function actAtRandom(page, random) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const any = async (selector) => pick(await page.locator(`.mp-report :is(${selector}):visible`).all());
  const nameOf = (control) =>
    control.evaluate(
      (node) =>
        `${node.closest("multipactor-view").className}: ${node.ariaLabel ?? node.labels?.[0]?.textContent ?? node.textContent}`,
    );
  const using = (selector, act) => async () => {
    const control = await any(selector);
    return control && `${await nameOf(control)} ${(await act(control)) ?? ""}`;
  };
  const travel = (direction) => async () => {
    const hasMoved = await page.evaluate(async (way) => {
      const {currentEntry, canGoForward} = window.navigation;
      if (way === "back" ? currentEntry.index === 0 : !canGoForward) return false;
      await new Promise((done) => (addEventListener("popstate", done, {once: true}), history[way]()));
      return true;
    }, direction);
    return hasMoved && direction;
  };
  const type = using(":not(.mp-playback *) > input[role=spinbutton]", async (box) => {
    const text = pick(NUMBERS);
    await box.selectText();
    await (text ? page.keyboard.type(text) : page.keyboard.press("Delete"));
    if (random() < 0.5) await page.keyboard.press("Enter");
    return text;
  });
  const actions = [
    type,
    type,
    travel("back"),
    travel("back"),
    travel("forward"),
    using("select", async (menu) =>
      menu.selectOption({index: Math.floor(random() * (await menu.locator("option").count()))}),
    ),
    using("input[type=radio], input[type=checkbox]:not(thead *)", (box) => box.click()),
    using("input[type=range]:not(.mp-playback *)", (slider) => drag(slider, [0.5, 0.5], [random(), 0.5], 2)),
    using(".mp-brushable", (frame) => drag(frame, [0.15 + 0.3 * random(), 0.2], [0.6 + 0.3 * random(), 0.7], 2)),
    using(BUTTONS, (button) => button.click()),
    using(".mp-field input", async (box) => {
      const text = pick(TEXTS[await box.evaluate((node) => node.labels[0].textContent)]);
      await box.fill(text);
      await box.press("Enter");
      return text;
    }),
    using("textarea", async (box) => {
      await box.fill(pick(QUERIES));
      await box.press("Control+Enter");
    }),
  ];
  for (;;) {
    const done = await pick(actions)();
    if (done) return done.replace(/\s+/g, " ");
  }
}

/** The words, the controls and the charts of each view, once the address has caught up. */
export async function screenOf(page) {
  await settled(page);
  // The address may lag by one gap between its changes. This timer is due after that one.
  await page.evaluate(() => new Promise((done) => setTimeout(done, 150)));
  return page.locator(".mp-report multipactor-view").evaluateAll((views) =>
    views.map((view) => {
      const all = (selector) => [...view.querySelectorAll(selector)];
      const isShown = (node) => node.checkVisibility({visibilityProperty: true});
      const valueOf = (control) => (/radio|checkbox/.test(control.type) ? control.checked : control.value);
      const words = all("h3, p, li, dd, output, .mp-chip, td:not(.mp-runs *)").filter(isShown);
      return {
        view: view.className,
        words: words.map(({textContent}) => textContent),
        controls: all(":is(input, select, textarea):not(table *)").map(
          (control) => `${valueOf(control)} ${control.ariaInvalid}`,
        ),
        // From its value, since a table holds only the rows that have been scrolled to.
        ticked: all("form:has(tbody input)").flatMap(({value}) => value.map(({Run}) => Run).sort()),
        order: all("form thead th").map(({textContent}) => textContent),
        charts: all(".mp-frame > svg")
          .filter(isShown)
          .map(({outerHTML}) => outerHTML.replace(/(#|id=")[\w-]+-\d+/g, "$1")),
      };
    }),
  );
}

/** Every CSV that the page offers, by the title of its view. */
export async function downloadsOf(page) {
  const files = {};
  for (const view of await page.locator('.mp-card:has(> header [aria-label="Download as CSV"]:visible)').all()) {
    files[await view.locator("h3").first().textContent()] = String(await download(view, "CSV"));
    await page.waitForTimeout(100); // Chromium drops downloads above ten a second.
  }
  return files;
}
