/** The package's version, put in by the build. */
declare const XYLITE_VERSION: string;

/** The bundled worker. See `scripts/lib/worker-plugin.js`. */
declare module 'virtual:packed-worker' {
  const packed: import('./client/link/unpack.js').PackedText;
  export default packed;
}
