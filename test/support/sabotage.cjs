// Preloaded into the command: at its nth change to the disk, it is killed or the change fails. SABOTAGE says which.
const fs = require("node:fs");

const [how, nth] = process.env.SABOTAGE.split(" ");
const failure = (code, path) =>
  Object.assign(new Error(code), {code, path: typeof path === "string" ? path : undefined});
let [changes, renames] = [0, 0];

for (const name of ["renameSync", "writeFileSync", "unlinkSync", "rmdirSync"]) {
  const real = fs[name];
  fs[name] = (path, ...rest) => {
    if (how === "busy" && name === "renameSync" && ++renames % 3 !== 0) throw failure("EPERM", path);
    // The tables are written out of sight, through descriptors, in many small pieces.
    if (typeof path === "number" || ++changes !== Number(nth)) return real(path, ...rest);
    fs.writeSync(2, "sabotaged\n");
    if (name === "writeFileSync") real(path, "");
    if (how === "kill") process.kill(process.pid, "SIGKILL");
    throw failure("ENOSPC", path);
  };
}
require("node:module").syncBuiltinESMExports();
