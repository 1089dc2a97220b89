import {AsyncDuckDB, VoidLogger} from "@duckdb/duckdb-wasm";
import workerSource from "@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js";
import {ENGINE_CONFIG, MOST_ENGINE_BYTES, type Engine} from "./engine.js";
import {withTextOnHeap} from "./long-text.js";

/**
 * Runs in the worker ahead of DuckDB, and takes away its every way to the network: SQL can come from a link.
 * The page hands it the study's files as bytes, and first its own code: opened from disk, it could not fetch a blob.
 */
const CUT_OFF_NETWORK = `{
  const refuse = () => { throw new Error("The query engine has no network."); };
  self.addEventListener("message", (event) => {
    event.stopImmediatePropagation();
    self.fetch = async () => {
      self.fetch = refuse;
      return new Response(event.data, {headers: {"Content-Type": "application/wasm"}});
    };
  }, {once: true});
  self.XMLHttpRequest = class {
    status = 403;
    open() {} send() {} setRequestHeader() {} overrideMimeType() {}
    getResponseHeader() { return null; }
  };
  self.importScripts = self.WebSocket = self.EventSource = self.Worker = refuse;
  self.console.log = self.console.warn = self.console.error = () => {};
}
`;

const OVERFLOW = "overflow";

/** Stops the engine at its first request for too much memory, before any allocation has failed unseen. */
const CAP_MEMORY = `{
  const {grow} = WebAssembly.Memory.prototype;
  WebAssembly.Memory.prototype.grow = function (pages) {
    if (this.buffer.byteLength + 65536 * pages < ${MOST_ENGINE_BYTES}) return grow.call(this, pages);
    postMessage("${OVERFLOW}");
    for (;;);
  };
}
`;

/** The module is out of reach in the worker, so this meets it when it is given its `ccall`. */
const PASS_LONG_TEXT = `Object.defineProperty(Object.prototype, "ccall", {
  set(call) { Object.defineProperty(this, "ccall", {value: (${withTextOnHeap.toString()})(this, call)}); },
});
`;

export async function startEngine(wasm: Promise<Uint8Array>, onOverflow: () => void): Promise<Engine> {
  const worker = new Worker(
    URL.createObjectURL(
      new Blob([CUT_OFF_NETWORK, CAP_MEMORY, PASS_LONG_TEXT, workerSource], {type: "text/javascript"}),
    ),
  );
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
