import {existsSync} from "node:fs";
import {delimiter, join} from "node:path";
import {chromium} from "playwright-core";

export const SOFTWARE_WEBGL = ["--disable-gpu", "--enable-unsafe-swiftshader"];
/** Optimising the query engine takes half of a page's time, and pays only on large studies. */
const SHORT_LIVED = "--js-flags=--liftoff-only";
const QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
const ON_PATH = [
  "chromium-headless-shell",
  "google-chrome",
  "google-chrome-stable",
  "chromium",
  "chromium-browser",
  "microsoft-edge",
];

function installedBrowser() {
  const {CHROME_PATH, PATH = "", PROGRAMFILES = "", "PROGRAMFILES(X86)": PROGRAMFILES_X86 = ""} = process.env;
  return (
    CHROME_PATH ||
    [
      ...ON_PATH.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name))),
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
      "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
      join(PROGRAMFILES, "Google/Chrome/Application/chrome.exe"),
      join(PROGRAMFILES_X86, "Microsoft/Edge/Application/msedge.exe"),
    ].find(existsSync)
  );
}

/** The installed Chrome, Edge or Chromium. */
export async function launchBrowser(args = [...SOFTWARE_WEBGL, SHORT_LIVED]) {
  const executablePath = installedBrowser();
  if (!executablePath)
    throw new Error("The tests need a browser. Install Chromium, Chrome or Edge, or set CHROME_PATH.");
  return chromium.launch({executablePath, args: [...QUIET, ...args]});
}

/** A page that records its requests and its errors, and may reach only this machine. */
export async function newPage(browser, options = {}) {
  const context = await browser.newContext({viewport: {width: 1400, height: 900}, ...options});
  context.setDefaultTimeout(90_000);
  const page = Object.assign(await context.newPage(), {errors: [], requested: []});
  page.on("pageerror", (error) => page.errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && page.errors.push(message.text()));
  context.on("request", (request) => page.requested.push(request.url()));
  await context.route(/^https?:\/\/(?!127\.0\.0\.1[:/])/, (route) => {
    page.errors.push(`Request to ${route.request().url()}`);
    return route.abort();
  });
  return page;
}

/**
 * Waits until every cell has run and every view has caught up with the selection. Framework marks only a cell that is
 * one expression as loading, so poll for the output of any other.
 */
export async function settled(page) {
  const isIdle = () => !document.querySelector("observablehq-loading, [aria-busy=true]");
  const twoFrames = () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
  do {
    await page.waitForFunction(isIdle);
    await page.evaluate(twoFrames);
  } while (!(await page.evaluate(isIdle)));
}
