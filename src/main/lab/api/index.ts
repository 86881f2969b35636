import { buildMethods } from './build';
import { debugFeeds, debugMethods } from './debug';
import { deviceFeeds, deviceMethods } from './devices';
import { fileFeeds, fileMethods } from './files';
import { globalFeeds, globalMethods } from './globals';
import type { FeedHandlers, MethodHandlers } from './handlers';
import { instrumentFeeds, instrumentMethods } from './instruments';
import { languageFeeds, languageMethods } from './language';
import { lineFeeds, lineMethods } from './lines';
import { programMethods } from './programs';
import { projectFeeds, projectMethods } from './project';
import { relayFeeds, relayMethods } from './relay';
import { taskStackMethods } from './task-stack';
import { taskFeeds, taskMethods } from './tasks';
import { timelineMethods } from './timeline';

export const METHOD_HANDLERS: MethodHandlers = {
  ...projectMethods,
  ...fileMethods,
  ...buildMethods,
  ...languageMethods,
  ...programMethods,
  ...instrumentMethods,
  ...relayMethods,
  ...debugMethods,
  ...taskMethods,
  ...taskStackMethods,
  ...timelineMethods,
  ...globalMethods,
  ...deviceMethods,
  ...lineMethods,
};

export const FEED_HANDLERS: FeedHandlers = {
  ...projectFeeds,
  ...fileFeeds,
  ...languageFeeds,
  ...instrumentFeeds,
  ...relayFeeds,
  ...debugFeeds,
  ...taskFeeds,
  ...globalFeeds,
  ...deviceFeeds,
  ...lineFeeds,
};
