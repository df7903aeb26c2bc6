/** The package's version, put in by the build. */
declare const XYLITE_VERSION: string;

/** The script of a worker or of an extension. See `scripts/lib/worker-plugin.js`. */
declare module 'virtual:*' {
  const script: string;
  export default script;
}
