// What the generated pages use besides the public components.
export {studyOpener} from "../query/selection/study.js";
export {comparison} from "./comparison.js";
export {gallery} from "./gallery.js";
