import { buildMethods } from './build';
import { debugFeeds, debugMethods } from './debug';
import { deviceFeeds, deviceMethods } from './devices';
import { fileFeeds, fileMethods } from './files';
import type { FeedHandlers, MethodHandlers } from './handlers';
import { instrumentFeeds, instrumentMethods } from './instruments';
import { programMethods } from './programs';
import { projectFeeds, projectMethods } from './project';
import { relayFeeds, relayMethods } from './relay';
import { taskFeeds, taskMethods } from './tasks';

export const METHOD_HANDLERS: MethodHandlers = {
  ...projectMethods,
  ...fileMethods,
  ...buildMethods,
  ...programMethods,
  ...instrumentMethods,
  ...relayMethods,
  ...debugMethods,
  ...taskMethods,
  ...deviceMethods,
};

export const FEED_HANDLERS: FeedHandlers = {
  ...projectFeeds,
  ...fileFeeds,
  ...instrumentFeeds,
  ...relayFeeds,
  ...debugFeeds,
  ...taskFeeds,
  ...deviceFeeds,
};
