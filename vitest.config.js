import {defineConfig} from "vitest/config";
import {watForVite} from "./scripts/wat.js";
import {NODE_FLAGS} from "./test/support/cli.js";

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
    poolOptions: {forks: {execArgv: NODE_FLAGS}},
    server: {deps: {inline: ["three-mesh-bvh"]}},
  },
});
