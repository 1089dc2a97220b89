import {defineConfig} from "vitest/config";
import {BaseSequencer} from "vitest/node";
import {watForVite} from "./scripts/wat.js";
import {NODE_FLAGS} from "./test/support/cli.js";

/** The browser's tests take longest, so they start first and none is left to run alone at the end. */
class BrowserFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({moduleId}) => Number(!/test\/(?:browser|real)\//.test(moduleId));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  plugins: [watForVite],
  test: {
    include: ["test/**/*.test.js"],
    globalSetup: "test/support/setup.js",
    // Generous, because these guard against hangs. Speed is measured in bench/.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: {poll: {timeout: 90_000}},
    maxWorkers: 2,
    isolate: false,
    sequence: {sequencer: BrowserFirst},
    poolOptions: {forks: {execArgv: NODE_FLAGS}},
    server: {deps: {inline: ["three-mesh-bvh"]}},
  },
});
