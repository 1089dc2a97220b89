type Call = (name: string, returns: unknown, types: string[], values: unknown[]) => unknown;

/** As much of Emscripten's module as we use. */
export interface EngineModule {
  ccall: Call;
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(address: number): void;
}

/**
 * The engine's glue copies a query onto its stack of 64 kB, and a longer one silently overwrites its other memory. This
 * passes text on the heap instead. It is also sent to the worker as source, so it uses nothing from outside itself.
 */
export function withTextOnHeap(module: EngineModule, call: Call): Call {
  return (name, returns, types, values) => {
    const addresses: number[] = [];
    const passed = values.map((value, i) => {
      if (types[i] !== "string" || typeof value !== "string") return value;
      const bytes = new TextEncoder().encode(`${value}\0`);
      const address = module._malloc(bytes.length);
      module.HEAPU8.set(bytes, address);
      addresses.push(address);
      return address;
    });
    try {
      return call(
        name,
        returns,
        types.map((type, i) => (passed[i] === values[i] ? type : "number")),
        passed,
      );
    } finally {
      for (const address of addresses) module._free(address);
    }
  };
}
