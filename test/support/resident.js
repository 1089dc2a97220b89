// Runs the command again and again in one process: loading and optimising its code take far longer than a small input.
import Module from "node:module";
import {main} from "../../lib/node/main.js";

const SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM", "SIGBREAK"];

/** Gives a function that puts back what a command may have changed. */
function remember() {
  const [env, {fetch}, cwd] = [{...process.env}, globalThis, process.cwd()];
  return () => {
    for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
    Object.assign(process.env, env);
    Module._initPaths(); // It reads NODE_PATH again.
    globalThis.fetch = fetch;
    process.chdir(cwd);
    for (const signal of SIGNALS) process.removeAllListeners(signal);
    for (const stream of [process.stdout, process.stderr]) stream.removeAllListeners("error");
  };
}

process.on("message", async ({args, cwd, env}) => {
  const [restore, output] = [remember(), {stdout: "", stderr: ""}];
  for (const name of Object.keys(output)) process[name].write = (text) => Boolean((output[name] += text));
  Object.assign(process.env, env);
  if (cwd) process.chdir(cwd);
  const status = await main([process.execPath, "multipactor", ...args]);
  // Answers only when a process of its own would have ended, so a command that leaves something running still hangs.
  process.channel.unref();
  process.once("beforeExit", () => {
    restore();
    process.channel.ref();
    process.send({status, ...output});
  });
});
