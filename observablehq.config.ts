// For Framework's own command in a clone. It shows MULTIPACTOR_INPUT, else multipactor.yaml, else the examples.
export {config as default} from "./lib/node/framework-app.js";
