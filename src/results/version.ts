/** The same as in package.json, which a test checks. */
export const PRODUCT = {name: "multipactor-notebook", version: "0.4.0"};
