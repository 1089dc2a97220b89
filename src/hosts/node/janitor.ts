// A process of its own. Its input ends when its parent does, whatever ended that.
import {remove} from "./disk.js";

process.stdin
  .on("error", () => {})
  .on("close", () => remove(process.argv[2]))
  .resume();
