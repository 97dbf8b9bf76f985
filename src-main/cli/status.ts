/** The exit statuses. */
export const STATUS = { done: 0, failed: 1, badInput: 2 } as const;

/** The status is only noted, and the process left to end by itself, so that a pipe gets all of the output. */
export const exitWith = (status: number): void => void (process.exitCode = status);
