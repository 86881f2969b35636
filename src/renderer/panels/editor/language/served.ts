import { LAB_FILE_NAME } from '../../../../shared/lab-file-name';
import { languageOf } from '../../../../shared/languages';

/** The lab can check this file, and the language server knows it. */
export const isServed = (path: string): boolean =>
  path === LAB_FILE_NAME || languageOf(path) !== undefined;
