import type * as api from '../../../shared/api';
import type { Lab } from '../lab';
import type { Feed } from './feed';

export type MethodHandlers = {
  [Name in api.MethodName]: (
    lab: Lab,
    params: api.Params<Name>,
  ) => api.Result<Name> | Promise<api.Result<Name>>;
};

/** A handler that fails ends its feed, and the watcher is told why. */
export type FeedHandlers = {
  [Name in api.FeedName]: (
    lab: Lab,
    params: api.FeedParams<Name>,
    feed: Feed<api.FeedValue<Name>>,
  ) => Promise<void>;
};
