/** The other end of `background.ts`. */
import {loadRunningStudy} from "../../data/load-study.js";
import {asInputError} from "../../hosts/node/files.js";
import type {Message, Order} from "./background.js";
import {cardPicture} from "./card-pictures.js";

const send = (message: Message, then = (): void => {}): void => void process.send?.(message, undefined, {}, then);

async function answer({study, threads, hasCard}: Order): Promise<Message> {
  const reporter = {
    progress: (...progress: [string, number, number]) => send({progress}),
    note: (note: string) => send({note}),
  };
  try {
    const loaded = await loadRunningStudy(study, {reporter, threads, mayTuneV8: true});
    if (hasCard) await cardPicture(loaded);
    return {loaded};
  } catch (fault) {
    const problem = asInputError(fault);
    return problem ? {inputProblem: problem.message} : {fault};
  }
}

// Exiting, rather than dying, lets unfinished results be removed.
for (const event of ["disconnect", "SIGINT", "SIGHUP", "SIGTERM"]) process.on(event, () => process.exit());
process.once("message", (order: Order) => void answer(order).then((last) => send(last, () => process.exit())));
