import { resourcePath } from '../../host/installation';
import { canonicalPath } from '../../host/paths';

/** The real path of the bundled headers. */
export const libraryFolder = (): string => canonicalPath(resourcePath('include'));
