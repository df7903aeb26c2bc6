/** What passes between the page's `Link` and the worker's `Dispatcher`. */
import type {
  Calls,
  Progress,
  RequestOf,
  ResponseOf,
  ServiceEvent,
  ServiceOptions,
} from '../../database/protocol/calls.js';
import type { WireError } from './wire-error.js';

export type CallName = keyof Calls;

export interface CallOptions {
  readonly signal?: AbortSignal;
  /** The request's own timeout, for when the worker is too stuck to notice it. */
  readonly timeout?: number;
  readonly onProgress?: (progress: Progress) => void;
}

/** Asks the service for something. The caller must not change `request` afterwards. */
export type Call = <Name extends CallName>(
  name: Name,
  request: RequestOf<Name>,
  options?: CallOptions,
) => Promise<ResponseOf<Name>>;

export interface Envelope {
  readonly id: number;
  readonly name: CallName;
  readonly request: unknown;
  /** The page hears when such a call starts, and is asked before it changes anything. */
  readonly supervised: boolean;
  readonly wantsProgress: boolean;
  /** Raised to cancel the call. */
  readonly cancelFlag?: string;
}

export type Outcome = { readonly value: unknown } | { readonly error: WireError };

/** See flags.ts. */
export interface StoreFlags {
  /** Never raised. If it looks raised, flags cannot be read here. */
  readonly probe: string;
  readonly closing: string;
}

export interface Endpoint {
  open(options: ServiceOptions, flags?: StoreFlags): Promise<Outcome>;
  call(envelope: Envelope): Promise<Outcome>;
  /** Its answer also shows that the worker still reads messages. */
  cancel(id: number): Promise<void>;
  /** Answers `may-commit` with yes. The answer no is `cancel`. */
  allowCommit(id: number): Promise<void>;
}

/** What the worker says unasked. It has no `id`, so Comlink passes it by. */
export type Notice =
  | { readonly notice: 'ready'; readonly version: string }
  | { readonly notice: 'exiting' | 'flags-unreadable' }
  | { readonly notice: 'started' | 'postponed' | 'acts' | 'may-commit'; readonly call: number }
  /** Asks the page to raise the flag once it has made a call after this one. */
  | { readonly notice: 'watching'; readonly flag: string; readonly lastCall: number }
  | { readonly notice: 'progress'; readonly call: number; readonly progress: Progress }
  | { readonly notice: 'event'; readonly event: ServiceEvent };

/** Asks for a `ready` notice, in case the first one was sent before the page listened. */
export const HELLO = 'xylite:hello';

/** A running worker, or its stand-in in Node. */
export interface Connection {
  readonly endpoint: Endpoint;
  end(): void;
}

export interface ConnectionListener {
  onNotice(notice: Notice): void;
  /** `isGone` is false after an uncaught exception, which the worker outlives. */
  onCrash(reason: string, isGone: boolean): void;
}

export type Connect = (listener: ConnectionListener) => Promise<Connection>;
