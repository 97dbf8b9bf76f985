/** The `withy` command. */
import { CommanderError } from 'commander';
import { codeOf, isRefusal } from '../errors.ts';
import { program } from './program.ts';
import { exitWith, STATUS } from './status.ts';

// A reader such as `head` may leave before the end.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') throw error;
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) return exitWith(error.exitCode === 0 ? STATUS.done : STATUS.badInput);
  if (!isRefusal(error)) throw error;
  console.error(`withy: ${error.message}`);
  exitWith(STATUS.badInput);
});
