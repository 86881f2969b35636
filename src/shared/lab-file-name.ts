/** Apart from the schema, which is slow to load, so that a folder with no lab file never needs it. */
export const LAB_FILE_NAME = 'sps.json';
export const LAB_FILE_VERSION = 1;
