import {AsyncDuckDB, VoidLogger} from "@duckdb/duckdb-wasm";
import workerSource from "@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js";
import {OVERFLOW, WORKER_PREAMBLE} from "./duckdb-internals.js";
import {type Engine, ENGINE_CONFIG} from "./engine.js";

export async function startEngine(wasm: Promise<Uint8Array>, onOverflow: () => void): Promise<Engine> {
  const worker = new Worker(URL.createObjectURL(new Blob([WORKER_PREAMBLE, workerSource], {type: "text/javascript"})));
  worker.addEventListener("message", (event) => {
    if (event.data !== OVERFLOW) return;
    event.stopImmediatePropagation();
    onOverflow();
  });
  const database = new AsyncDuckDB(new VoidLogger(), worker);
  worker.postMessage(await wasm);
  await database.instantiate("data:,");
  await database.open(ENGINE_CONFIG);
  const connection = await database.connect();
  return {
    query: (sql) => connection.query(sql),
    addFile: (name, bytes) => database.registerFileBuffer(name, bytes),
    async takeFile(name) {
      const bytes = await database.copyFileToBuffer(name);
      await database.dropFile(name);
      return bytes;
    },
    terminate: () => worker.terminate(),
  };
}
