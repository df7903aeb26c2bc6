/** `xylite/sync`: keeps a database in step with a server. It uses only the public API. */
export type * from './sync/common/remote.js';
export type * from './sync/common/types.js';
export { sync } from './sync/link/sync.js';
export { mergeXml } from './sync/merge/xml.js';
export { basex } from './sync/remotes/basex.js';
export { couchdb } from './sync/remotes/couchdb.js';
export type { HttpCredentials, HttpOptions } from './sync/remotes/http.js';
export { s3, type S3Credentials, type S3Options } from './sync/remotes/s3.js';
export { webdav } from './sync/remotes/webdav.js';
