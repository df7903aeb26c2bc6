/** Takes the place of in-process.ts in browser bundles, which have the engine in the worker. */
export const connectInProcess = undefined;
