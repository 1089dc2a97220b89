import {sum} from "d3-array";
import {exampleOf} from "../../examples/catalogue.js";
import {InputError} from "../../formats/input-error.js";
import {scalesOf} from "../../settings/settings.js";
import type {FoundStudies} from "./find-studies.js";
import type {FromWorker, Order, Progress, ResultFiles, ToWorker} from "./messages.js";
import type {Picked} from "./picked.js";

const BYTES_PER_WORKER = 24e6;
const MOST_WORKERS = 7;

/** The page's side of the analysis. Each piece of work has workers of its own, which end with it or with its signal. */
export class Workers {
  constructor(private readonly scriptUrl: Promise<string>) {}

  findStudies(picked: Picked[], signal: AbortSignal): Promise<FoundStudies> {
    return this.ask(() => ({find: picked}), 0, signal);
  }

  analyse(order: Order, signal: AbortSignal, onProgress: (progress: Progress) => void): Promise<ResultFiles> {
    const worthwhile =
      scalesOf(order.settings) || exampleOf(order.input)
        ? Infinity
        : Math.floor(sum(order.picked.map(({blob}) => blob.size)) / BYTES_PER_WORKER);
    const otherCount = Math.min(MOST_WORKERS, navigator.hardwareConcurrency - 1, worthwhile);
    return this.ask((ports) => ({analyse: order, workers: ports}), otherCount, signal, onProgress);
  }

  private async ask<T>(
    messageWith: (workers: MessagePort[]) => ToWorker,
    otherCount: number,
    signal: AbortSignal,
    onProgress?: (progress: Progress) => void,
  ): Promise<T> {
    const url = await this.scriptUrl;
    signal.throwIfAborted();
    const workers = Array.from({length: 1 + otherCount}, () => new Worker(url));
    const ports = workers.slice(1).map((worker) => {
      const {port1, port2} = new MessageChannel();
      worker.postMessage({help: port1} satisfies ToWorker, [port1]);
      return port2;
    });
    try {
      return await new Promise<T>((resolve, reject) => {
        signal.addEventListener("abort", () => reject(signal.reason as Error));
        for (const worker of workers) worker.onerror = ({message}) => reject(new Error(message || "A worker failed."));
        workers[0].onmessage = ({data}: MessageEvent<FromWorker>) => {
          if ("progress" in data) onProgress?.(data.progress);
          else if ("result" in data) resolve(data.result as T);
          else reject("fault" in data ? new Error(data.fault) : new InputError(data.inputProblem));
        };
        workers[0].postMessage(messageWith(ports), ports);
      });
    } finally {
      for (const worker of workers) worker.terminate();
    }
  }
}
