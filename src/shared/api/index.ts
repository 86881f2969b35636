import type { z } from 'zod';
import type { Unsubscribe } from '../emitter';
import type { Signature } from './define';
import type { FEEDS, METHODS } from './table';

export type * from './debug';
export type * from './devices';
export type * from './globals';
export type * from './lines';
export type * from './task-stack';
export type * from './tasks';
export type { PanelKey } from './table';
export type * from './views';

type ResultOf<S extends Signature> = NonNullable<S['result']>[0];

export type MethodName = keyof typeof METHODS;
export type Params<Name extends MethodName> = z.infer<(typeof METHODS)[Name]['params']>;
export type Result<Name extends MethodName> = ResultOf<(typeof METHODS)[Name]>;

export type FeedName = keyof typeof FEEDS;
export type FeedParams<Name extends FeedName> = z.infer<(typeof FEEDS)[Name]['params']>;
export type FeedValue<Name extends FeedName> = ResultOf<(typeof FEEDS)[Name]>;

/** A feed slows down to the pace at which its listener's promises settle. */
export type FeedListener<Value> = (value: Value) => void | Promise<void>;

/** The lab, in this process or at the far end of a socket. */
export interface LabApi {
  call<Name extends MethodName>(name: Name, params: Params<Name>): Promise<Result<Name>>;
  /** A feed that fails tells `onError` and stops. */
  watch<Name extends FeedName>(
    name: Name,
    params: FeedParams<Name>,
    listener: FeedListener<FeedValue<Name>>,
    onError?: (error: Error) => void,
  ): Unsubscribe;
}
