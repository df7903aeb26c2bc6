/** Takes the place of all that runs only in Node, in bundles that have that code in the worker. */
export const connectInProcess = undefined;
export default undefined;
