/** The public names as the source has them now, each as a line of `names.txt`. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { program } from '../../src-main/cli/program.ts';
import { ROOT } from '../../src-main/installation.ts';
import { modelJsonSchema } from '../../src-shared/model/jsonSchema.ts';

const alternativesOf = (schema) => schema.anyOf ?? schema.oneOf;

/** The key that tells an alternative from its fellows, with its value. */
const tagOf = ({ properties = {} }) =>
  Object.entries(properties).flatMap(([key, { const: value }]) =>
    value === undefined ? [] : [[key, value]],
  )[0];

function namesUnder(schema, path: string): string[] {
  const { properties = {}, items = [], additionalProperties: values, default: usual } = schema;
  return [
    ...(schema.enum ?? []).map((value) => `${path} = ${value}`),
    ...(usual === undefined || JSON.stringify(usual) === '[]'
      ? []
      : [`${path} defaults to ${JSON.stringify(usual)}`]),
    ...(alternativesOf(schema) ?? []).flatMap((one) =>
      namesUnder(one, tagOf(one) ? `${path}(${tagOf(one)[1]})` : path),
    ),
    ...[items].flat().flatMap((item) => namesUnder(item, `${path}[]`)),
    ...(values ? namesUnder(values, `${path}.*`) : []),
    ...Object.entries(properties).flatMap(([key, one]) => [
      `${path}.${key}`,
      ...namesUnder(one, `${path}.${key}`),
    ]),
  ];
}

export const modelNames = () => namesUnder(modelJsonSchema(), 'model');

export const commandNames = () =>
  [program, ...program.commands].flatMap((command) => {
    const name = command === program ? 'withy' : `withy ${command.name()}`;
    return [
      name,
      ...command.options.flatMap(({ short, long, argChoices = [] }) =>
        [short, long, ...argChoices.map((choice) => `${long} ${choice}`)]
          .filter(Boolean)
          .map((flag) => `${name} ${flag}`),
      ),
    ];
  });

/** The exports of the script entry, and the keys of the results file, which its type `Results` declares. */
export function scriptNames() {
  const folder = join(ROOT, 'src-shared', 'results');
  const entry = join(ROOT, 'src-main', 'api', 'index.ts');
  // Following the imports would take seconds, and the results need none from outside their folder.
  const source = ts.createProgram([entry, ...readdirSync(folder).map((name) => join(folder, name))], {
    noResolve: true,
    lib: ['lib.es5.d.ts'],
    types: [],
    module: ts.ModuleKind.Preserve,
    allowImportingTsExtensions: true,
  });
  const checker = source.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(source.getSourceFile(entry)));
  const typeNamed = (wanted) => checker.getDeclaredTypeOfSymbol(exported.find(({ name }) => name === wanted));

  function keysOf(given, path: string): string[] {
    const type = checker.getNonNullableType(given);
    if (type.flags & ts.TypeFlags.Any) throw new Error(`The type of ${path} is not in ${folder}.`);
    if (type.isStringLiteral()) return [`${path} = ${type.value}`];
    if (type.isUnion()) return type.types.flatMap((one) => keysOf(one, path));
    if (!(type.flags & ts.TypeFlags.Object)) return [];
    if (checker.isArrayLikeType(type)) return keysOf(type.getNumberIndexType(), `${path}[]`);
    if (type.getStringIndexType()) return keysOf(type.getStringIndexType(), `${path}.*`);
    return type.getProperties().flatMap((key) => [
      `${path}.${key.name}`,
      // A case has the keys of an analysis.
      ...(key.name === 'cases' ? [] : keysOf(checker.getTypeOfSymbol(key), `${path}.${key.name}`)),
    ]);
  }

  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  return [
    ...Object.keys(exports).map((path) => `import ${path.replace('.', 'withy')}`),
    ...exported.map(({ name }) => `export ${name}`),
    ...typeNamed('RunOptions')
      .getProperties()
      .map(({ name }) => `export RunOptions.${name}`),
    ...keysOf(typeNamed('Results'), 'results'),
  ];
}
