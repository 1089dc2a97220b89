// For Framework's own command in a checkout: `npx observable preview`. The multipactor command stages the same app.
import {appConfig} from "./lib/node/app.js";

export default await appConfig(process.env.MULTIPACTOR_INPUT);
