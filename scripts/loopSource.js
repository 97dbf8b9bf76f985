// Gathers the functions that the engine hands to `compiled`, and all that they use, as one AssemblyScript file.
// src-main/engine/loops/compiled.ts says what they may contain.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { filesUnder } from './builtParts.js';
import { ROOT } from './system.js';

const ARRAYS = { Float64Array: ['f64', 3], Int32Array: ['i32', 2], Uint8Array: ['u8', 0] };

/** An array is the address of its first value, and its length stands just before. */
const arrayClass = (name, stored, shift, value = stored === 'f64' ? 'f64' : 'i32') => `
@final @unmanaged class Bare${name} {
  constructor(length: i32) {
    const at = heap.alloc((length << ${shift}) + 8) + 8;
    store<i32>(at - 8, length);
    return changetype<Bare${name}>(at);
  }
  @inline get length(): i32 { return load<i32>(changetype<usize>(this) - 8); }
  @inline @operator("[]") get(k: i32): ${value} { return load<${stored}>(changetype<usize>(this) + (k << ${shift})); }
  @inline @operator("[]=") set(k: i32, to: ${value}): void { store<${stored}>(changetype<usize>(this) + (k << ${shift}), to); }
}`;

const files = new Map();

/** What a file declares and imports, by name. */
function scopeOf(path) {
  if (files.has(path)) return files.get(path);
  const source = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);
  const scope = new Map();
  for (const node of source.statements) {
    if (ts.isImportDeclaration(node)) {
      for (const { name } of node.importClause?.namedBindings?.elements ?? [])
        scope.set(name.text, join(dirname(path), node.moduleSpecifier.text));
    }
    for (const one of node.declarationList?.declarations ?? [node])
      if (one.name) scope.set(one.name.text, one);
  }
  return files.set(path, scope).get(path);
}

function lookUp(path, name) {
  const found = scopeOf(path).get(name);
  return typeof found === 'string' ? lookUp(found, name) : found;
}

const declarationOf = (name) => lookUp(name.getSourceFile().fileName, name.text);
const isRecord = (node) => ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node);
const baseOf = (record) => {
  const clause = record.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  return clause && declarationOf(clause.types[0].expression);
};

const declares = (scope, text) =>
  (scope.parameters ?? scope.initializer?.declarations ?? [])
    .concat(scope.statements?.flatMap((one) => one.declarationList?.declarations ?? []) ?? [])
    .some(({ name }) => (name.elements?.map((part) => part.name) ?? [name]).some((one) => one.text === text));

const isLocal = (name) =>
  ts.findAncestor(name, (scope) => !ts.isSourceFile(scope) && declares(scope, name.text));

/** The declarations that a function needs, each after those that it uses; and the properties that they name. */
function reach(node, found = { needed: new Set(), properties: new Set() }) {
  if (found.needed.has(node)) return found;
  const visit = (child) => {
    if (!ts.isIdentifier(child)) return void ts.forEachChild(child, visit);
    if (ts.isPropertyAccessExpression(child.parent) || ts.isBindingElement(child.parent))
      if (child.parent.name === child) found.properties.add(child.text);
    const used =
      child.parent.name !== child && !isLocal(child) && child.text !== 'int' && declarationOf(child);
    if (used) reach(used, found);
  };
  if (!isRecord(node)) visit(node);
  else if (baseOf(node)) reach(baseOf(node), found);
  found.needed.add(node);
  return found;
}

/** A node's text, with what AssemblyScript lacks or reads otherwise put in its terms. */
function translate(node) {
  if (ts.isIdentifier(node) && Object.hasOwn(ARRAYS, node.text)) return `Bare${node.text}`;
  if (node.kind === ts.SyntaxKind.ExportKeyword) return '';
  if (ts.isThrowStatement(node)) return 'unreachable();';
  if (ts.isVariableDeclaration(node) && ts.isObjectBindingPattern(node.name))
    return node.name.elements
      .map(({ name }) => `${name.text} = ${node.initializer.text}.${name.text}`)
      .join(', ');
  if (node.operatorToken?.kind === ts.SyntaxKind.SlashToken)
    return `<f64>(${translate(node.left)}) / <f64>(${translate(node.right)})`;
  const parts = node.getChildren().filter((child) => !ts.isJSDoc(child));
  return parts.length > 0 ? parts.map(translate).join(' ') : node.getText();
}

const ownFields = (record, properties) =>
  record.members.filter(
    ({ name, type }) => properties.has(name?.text) && /^(number|\w+\dArray)$/.test(type?.getText()),
  );

const fieldsOf = (record, properties) =>
  record ? [...fieldsOf(baseOf(record), properties), ...ownFields(record, properties)] : [];

function textOf(node, properties) {
  if (ts.isVariableDeclaration(node)) return `const ${translate(node)};`;
  if (!isRecord(node)) return translate(node);
  const fields = ownFields(node, properties).map(({ name, type }) => `${name.text}!: ${translate(type)};`);
  const base = baseOf(node) ? ` extends ${baseOf(node).name.text}` : '';
  return `@unmanaged class ${node.name.text}${base} { ${fields.join(' ').replaceAll('!: number', ': number')} }`;
}

/** The source, and how each loop takes its parameters. */
export function loopSource() {
  const loops = filesUnder(join(ROOT, 'src-main', 'engine'))
    .flatMap((path) =>
      [...readFileSync(path, 'utf8').matchAll(/= compiled\(\{([^}]*)\}\)/g)].flatMap(([, names]) =>
        names.match(/\w+/g).map((name) => lookUp(path, name)),
      ),
    )
    .sort((a, b) => (a.name.text < b.name.text ? -1 : 1));
  const { needed, properties } = loops.reduce((found, loop) => reach(loop, found), undefined);
  const kindOf = (type, own) => {
    if (/^(number|int)$/.test(type.getText())) return 'number';
    if (Object.hasOwn(ARRAYS, type.getText())) return 'array';
    return fieldsOf(declarationOf(type.typeName), properties).map(({ name }) =>
      own.has(name.text) ? name.text : '',
    );
  };
  const source = [
    'type int = i32;',
    ...Object.entries(ARRAYS).map(([name, layout]) => arrayClass(name, ...layout)),
    ...[...needed].map((node) => textOf(node, properties)),
    `export { ${loops.map(({ name }) => name.text).join(', ')} };`,
  ].join('\n');
  const signatures = loops.map((loop) => [
    loop.name.text,
    loop.parameters.map(({ type }) => kindOf(type, reach(loop).properties)),
  ]);
  return { source, signatures };
}
