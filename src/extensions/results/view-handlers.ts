/** Where extensions that are loaded later join in the work of linked views. */
import {
  ExtensionPoint,
  type Control,
  type Host,
  type ViewCall,
  type ViewRequestOf,
  type ViewRequests,
  type ViewResponseOf,
} from '../../interface/index.js';
import type { Present } from './readers.js';
import type { ViewState } from './view-state.js';

export interface Asked {
  readonly host: Host;
  readonly call: ViewCall;
  readonly control: Control;
  readonly state: ViewState;
  /** `work` may be run several times. */
  read<T>(this: void, work: (present: Present) => T): Promise<T>;
}

export type ViewHandlers = {
  readonly [Name in keyof ViewRequests]?: (
    asked: Asked,
    request: ViewRequestOf<Name>,
  ) => Promise<ViewResponseOf<Name>>;
};

/** Answers to further requests. Unlike a reader, a handler may change the store. */
export const viewHandlers = new ExtensionPoint<ViewHandlers>();

/** Runs the views' queries in the place of the host. */
export const evaluators = new ExtensionPoint<
  (host: Host, state: ViewState) => Pick<Host, 'evaluate'>
>();
