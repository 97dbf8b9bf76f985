/** The commands and flags of `withy`. Each subcommand loads only what it needs. */
import { Command, Option } from 'commander';
import { UNIT_SYSTEMS } from '../../src-shared/units/quantities.ts';
import { VERSION } from '../installation.ts';
import { solverFor } from '../workers/quickSolver.ts';
import { Solver } from '../workers/solver.ts';
import type { ConvertOptions } from './convert.ts';
import { withConvertFlags } from './convertFlags.ts';
import type { HistoryOptions } from './history.ts';
import { withHistoryFlags } from './historyFlags.ts';
import type { OpenOptions } from './open.ts';
import { withReportFlags, withTitleFlags } from './reportFlags.ts';
import type { ReportOptions, RunOptions } from './run.ts';
import { repeated, withSignalFlags } from './signalFlags.ts';
import { exitWith } from './status.ts';
import type { SweepOptions } from './sweep.ts';
import { withSweepFlags } from './sweepFlags.ts';
import type { VerifyOptions } from './verify.ts';

const EPILOGUE = `
Examples:
  withy dome.withy
  withy run dome.json --only Form --out results.json
  withy report dome.withy -o dome.pdf

Exit status: 0 done, 1 an analysis or a reference case failed, 2 bad input or usage.`;

export const program = new Command('withy')
  .description('Form finding and structural analysis of timber grid shells and frames.')
  .usage('[FILE] [--browser [--no-open]]\n       withy COMMAND ...')
  .version(VERSION)
  .exitOverride()
  .enablePositionalOptions()
  .showHelpAfterError('See withy --help.')
  .helpCommand(true)
  .addHelpText('after', EPILOGUE);

program
  .argument('[FILE]', 'a .withy project or .json model to open in the window')
  .option('--browser', 'show the window in a browser, and print its address')
  .option('--no-open', 'only print the address')
  .allowExcessArguments()
  .action(async (_file, options: OpenOptions) => {
    const { open } = await import('./open.ts');
    const commands = program.commands.map((command) => command.name());
    exitWith(await open(program.args, options, commands));
  });

const subcommand = (name: string, description: string): Command =>
  program.command(name).description(description).allowExcessArguments(false);

const unitsOption = (description: string): Option =>
  new Option('--units <SYSTEM>', description).choices(Object.keys(UNIT_SYSTEMS)).default('metric');

withSignalFlags(subcommand('run', 'run the analyses of a model and print a summary'))
  .argument('<FILE>', 'a .json model or .withy project')
  .option('--only <ID>', 'run one analysis, and those that it comes after', repeated)
  .option('--json', 'print only the results, as JSON')
  .option('-o, --out <RESULTS.json>', 'write the results to a file')
  .option('--apply <OUT>', 'write the model with the edits that the results propose, as .json or .withy')
  .addOption(unitsOption('the units of the summary; JSON is always in SI'))
  .option('--save', 'store the results in FILE, which must be a .withy project')
  .action(async (file: string, options: RunOptions) => {
    // The solver comes first, so that its thread loads while this one reads the model.
    const solver = solverFor(file);
    exitWith(await (await import('./run.ts')).run(solver, file, options));
  });

withReportFlags(subcommand('report', 'write a report, running what is missing'))
  .argument('<FILE>', 'a .json model or .withy project')
  .requiredOption('-o, --out <OUT>', 'a .pdf or .html file')
  .option('--save', 'store the results in FILE, which must be a .withy project')
  .action(async (file: string, options: ReportOptions) => {
    const solver = new Solver();
    exitWith(await (await import('./run.ts')).report(solver, file, options));
  });

withHistoryFlags(
  subcommand(
    'history',
    'print the history or spectrum of any node or member as CSV, running what is missing',
  ),
)
  .argument('<FILE>', 'a .json model or .withy project')
  .addOption(unitsOption('the units of the table'))
  .action(async (file: string, options: HistoryOptions) => {
    const solver = new Solver();
    exitWith(await (await import('./history.ts')).history(solver, file, options));
  });

withConvertFlags(subcommand('convert', 'import, export or convert a model; several inputs merge into one'))
  .usage('IN... OUT')
  .argument('<FILES...>', 'the inputs, then the output')
  .addOption(unitsOption('the units of tables'))
  .action(async (files: string[], options: ConvertOptions) => {
    exitWith(await (await import('./convert.ts')).convert(files, options));
  });

withSweepFlags(subcommand('sweep', 'run a parameter sweep, here or as jobs for several machines'))
  .argument('<FILE>', 'a .json model or .withy project')
  .addOption(unitsOption('the units of the table; JSON is always in SI'))
  .action(async (file: string, options: SweepOptions) => {
    exitWith(await (await import('./sweep.ts')).sweep(file, options));
  });

subcommand('combinations', 'list the combinations that EN 1990 makes of the load cases')
  .argument('<FILE>', 'a .json model or .withy project')
  .option('--json', 'print them as JSON')
  .action(async (file: string, options: { json?: boolean }) =>
    (await import('./combinations.ts')).combinations(file, options),
  );

subcommand('schema', 'print the JSON Schema of a model, for editors and other programs').action(async () => {
  const { modelJsonSchema } = await import('../../src-shared/model/jsonSchema.ts');
  console.log(JSON.stringify(modelJsonSchema(), null, 2));
});

withTitleFlags(subcommand('verify', 'run the reference cases and compare with their known answers'))
  .argument('[METHOD...]', 'left out, all methods')
  .option('--json', 'print the comparisons as JSON')
  .option('-o, --out <OUT>', 'also write a verification manual, as .pdf or .html')
  .action(async (methods: string[], options: VerifyOptions) => {
    exitWith(await (await import('./verify.ts')).verify(methods, options));
  });
