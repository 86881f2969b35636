/** Names that a program defines only for the central processor to find. The linker keeps them. */

/** The program keeps stacks in its data on purpose. */
export const OWN_STACKS_SYMBOL = '_own_stacks';
/** The description of its scheduler's table. */
export const TASK_TABLE_SYMBOL = '_task_table';
/** The ring into which its scheduler puts records. */
export const RECORDS_SYMBOL = '___records';
