import type { SiteOptions } from './site-options.js';

export interface ServiceWorkerOptions extends SiteOptions {
  /** The store's name, as for `open`. */
  name?: string;
  durability?: 'strict' | 'relaxed';
  /** The address of the application's folder, relative to the service worker's script. */
  webapp?: string;
  /** The paths of its modules and static files. They are fetched when the worker is installed. */
  files?: readonly string[];
}

/**
 * Answers the requests of this service worker's pages from the store. Call it as the script starts.
 * By default `base` is the worker's scope, and `user` is `admin`.
 */
export declare function serve(options?: ServiceWorkerOptions): void;
