/** What the thread that holds the sockets and the thread that holds the store say to each other. */
import type { WebRequest, WebResponse } from '../../extensions/server/extension.js';
import type { ServeSettings } from './arguments.js';
import type { ClientLogin, ClientMessage } from './protocol/wire.js';

export interface StoreCalls {
  http(request: WebRequest): WebResponse;
  /** The refusal, if there is one whatever the body. */
  admit(request: WebRequest): WebResponse | undefined;
  logIn(login: ClientLogin): boolean;
  /** The bytes of the reply. A string stands for its UTF-8. */
  message(message: ClientMessage): string | Uint8Array;
  leave(client: number): void;
  close(nothing: undefined): void;
}

export type Question<Name extends keyof StoreCalls> = Parameters<StoreCalls[Name]>[0];
export type Answer<Name extends keyof StoreCalls> = ReturnType<StoreCalls[Name]>;

/** Calls and replies travel in arrays, as a message costs more than a small query. */
export type Call = readonly [id: number, name: keyof StoreCalls, question: unknown];
export type Reply = readonly [id: number, answer: unknown, failure?: string];

export type Notice =
  | { readonly notice: 'ready'; readonly newPassword: string | undefined }
  | { readonly notice: 'failed'; readonly code: string; readonly message: string }
  | { readonly notice: 'disconnect'; readonly client: number };

/** The places in the memory that both threads share, and can read while the other is busy. */
export const GAUGES = {
  /** How many calls have no reply yet. */
  unanswered: 0,
  /** The id of the last call that the store's thread has taken. */
  taken: 1,
  /** Counts the attempts at jobs. */
  attempt: 2,
  /** The milliseconds that the running attempt may take, or 0. */
  limit: 3,
};

export interface ThreadData {
  readonly settings: ServeSettings;
  readonly adminPassword: string | undefined;
  readonly gauges: Int32Array;
}
