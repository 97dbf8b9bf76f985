/**
 * Typed formulas, such as a surface's height. The text is parsed and flattened into a list of operations;
 * it never runs as code. Gradients are exact, by reverse accumulation over that list.
 */
import jsep from 'jsep';
import { LIMITS } from '../limits.ts';
import { didYouMean } from '../suggest.ts';
import { messageOf } from '../wording.ts';
import { FUNCTIONS, NEGATE, OPERATORS, VARIADIC, type Operation } from './functions.ts';

// jsep reads ^ as exclusive or. Make it a power that binds tightest, and to the right.
(jsep.addBinaryOp as (name: string, precedence: number, toTheRight: boolean) => void)('^', 12, true);

export class FormulaError extends Error {}

export interface Formula {
  /** The value at `point`, which lists the variables in the order given to `compileFormula`. */
  value(point: ArrayLike<number>): number;
  /** The same, also writing the partial derivatives into `gradient`. */
  valueAndGradient(point: ArrayLike<number>, gradient: Float64Array): number;
}

/** The four operators that make up most of a formula. They are written out, since a call costs more than they do. */
const ARITHMETIC = ['+', '-', '*', '/'].map((sign) => OPERATORS.get(sign));

interface Step {
  operation: Operation;
  /** Its place in `ARITHMETIC`, or −1. */
  kind: number;
  a: number;
  b: number;
  result: number;
}

/** Names that a parameter cannot take. */
export const isReservedName = (name: string): boolean =>
  FUNCTIONS.has(name) || ['x', 'y', 'z', 't', 'pi', 'true', 'false', 'null', 'this'].includes(name);

/** jsep drops brackets and binds a sign tighter than a power. Marking each bracket as a call keeps them. */
const BRACKET = '$';

function parse(text: string): jsep.Expression {
  if (text.trim() === '') throw new FormulaError('The formula is empty.');
  if (text.length > LIMITS.formulaLength)
    throw new FormulaError(`A formula may have at most ${LIMITS.formulaLength} characters.`);
  let depth = 0;
  for (const mark of text) {
    depth += Number(mark === '(') - Number(mark === ')');
    if (depth > LIMITS.formulaNesting)
      throw new FormulaError(`Brackets may be nested at most ${LIMITS.formulaNesting} deep.`);
  }
  const stray = /[^\p{L}\w\s.,+\-*/^()]|\*\*/u.exec(text);
  if (stray) {
    const hint =
      stray[0] === '=' ? 'Give the expression alone, without "=".' : 'Use + - * / ^ and round brackets.';
    throw new FormulaError(`Unexpected "${stray[0]}" at character ${stray.index + 1}. ${hint}`);
  }
  try {
    jsep(text);
    return jsep(text.replace(/(^|[(,+\-*/^])(?=\s*\()/g, `$1${BRACKET}`));
  } catch (error) {
    throw new FormulaError(`${messageOf(error)}.`);
  }
}

/** Flattens a syntax tree. Slots hold the variables first, then constants and intermediate results. */
class Flattener {
  readonly slots: number[];
  readonly steps: Step[] = [];
  readonly constant: boolean[];
  private readonly names = new Map<string, () => number>();

  constructor(variables: readonly string[], parameters: Readonly<Record<string, number>>) {
    this.slots = variables.map(() => 0);
    this.constant = variables.map(() => false);
    variables.forEach((name, slot) => this.names.set(name, () => slot));
    for (const [name, value] of Object.entries({ ...parameters, pi: Math.PI })) {
      if (!this.names.has(name)) this.names.set(name, () => this.store(value, true));
    }
  }

  private store(value: number, constant: boolean): number {
    if (!Number.isFinite(value))
      throw new FormulaError(
        'A part of it has no finite value. Look for a division by zero, or a root below zero.',
      );
    this.constant.push(constant);
    return this.slots.push(value) - 1;
  }

  private apply(operation: Operation, a: number, b: number = a): number {
    if (this.constant[a] && this.constant[b]) {
      return this.store(operation.value(this.slots[a], this.slots[b]), true);
    }
    const result = this.store(0, false);
    this.steps.push({ operation, kind: ARITHMETIC.indexOf(operation), a, b, result });
    return result;
  }

  /** `base ^ exponent`, where the base may carry signs that belong outside the power. */
  private power(base: jsep.CoreExpression, exponent: jsep.Expression): number {
    if (base.type !== 'UnaryExpression') {
      return this.apply(OPERATORS.get('^') as Operation, this.visit(base), this.visit(exponent));
    }
    const inner = this.power(base.argument as jsep.CoreExpression, exponent);
    return base.operator === '-' ? this.apply(NEGATE, inner) : inner;
  }

  private call({ callee, arguments: given }: jsep.CallExpression): number {
    const name = callee.type === 'Identifier' ? String(callee.name) : '';
    if (name === BRACKET && given.length === 1) return this.visit(given[0]);
    if (name === BRACKET || name === '' || this.names.has(name)) throw missingOperator();
    const operation = FUNCTIONS.get(name);
    if (!operation)
      throw new FormulaError(`Unknown function "${name}".${didYouMean(name, FUNCTIONS.keys())}`);
    const needed = operation.bySecond ? 2 : 1;
    if (VARIADIC.has(name) ? given.length < needed : given.length !== needed) {
      const count =
        needed === 1 ? 'one argument' : VARIADIC.has(name) ? 'two arguments or more' : 'two arguments';
      throw new FormulaError(`${name} takes ${count}, not ${given.length}.`);
    }
    const slots = given.map((argument) => this.visit(argument));
    return needed === 1
      ? this.apply(operation, slots[0])
      : slots.reduce((a, b) => this.apply(operation, a, b));
  }

  visit(expression: jsep.Expression): number {
    const node = expression as jsep.CoreExpression;
    switch (node.type) {
      case 'Literal':
        if (typeof node.value !== 'number') throw new FormulaError(`Unknown name "${node.raw}".`);
        return this.store(node.value, true);
      case 'Identifier': {
        const slot = this.names.get(node.name);
        if (slot) return slot();
        const known = [...this.names.keys()].join(', ');
        throw new FormulaError(`Unknown name "${node.name}". Use ${known}, or add it as a parameter.`);
      }
      case 'UnaryExpression':
        return node.operator === '-'
          ? this.apply(NEGATE, this.visit(node.argument))
          : this.visit(node.argument);
      case 'BinaryExpression': {
        if (node.operator === '^') return this.power(node.left as jsep.CoreExpression, node.right);
        const operation = OPERATORS.get(node.operator);
        if (!operation) throw new FormulaError(`Unknown operator "${node.operator}".`);
        return this.apply(operation, this.visit(node.left), this.visit(node.right));
      }
      case 'CallExpression':
        return this.call(node);
      default:
        throw missingOperator();
    }
  }
}

const missingOperator = (): FormulaError =>
  new FormulaError('An operator is missing or misplaced. Write products with *, and decimals with a point.');

/** @throws FormulaError with a message that says what to change. */
export function compileFormula(
  text: string,
  variables: readonly string[],
  parameters: Readonly<Record<string, number>> = {},
): Formula {
  const flattener = new Flattener(variables, parameters);
  const output = flattener.visit(parse(text));
  const { steps, constant } = flattener;
  const slots = Float64Array.from(flattener.slots);
  const weights = new Float64Array(slots.length);

  function value(point: ArrayLike<number>): number {
    for (let i = 0; i < variables.length; i++) slots[i] = point[i];
    for (let i = 0; i < steps.length; i++) {
      const { operation, kind, a, b, result } = steps[i];
      if (kind === 0) slots[result] = slots[a] + slots[b];
      else if (kind === 1) slots[result] = slots[a] - slots[b];
      else if (kind === 2) slots[result] = slots[a] * slots[b];
      else if (kind === 3) slots[result] = slots[a] / slots[b];
      else slots[result] = operation.value(slots[a], slots[b]);
    }
    return slots[output];
  }

  function valueAndGradient(point: ArrayLike<number>, gradient: Float64Array): number {
    const total = value(point);
    for (let i = 0; i < weights.length; i++) weights[i] = 0;
    weights[output] = 1;
    for (let i = steps.length - 1; i >= 0; i--) {
      const { operation, kind, a, b, result } = steps[i];
      const weight = weights[result];
      if (weight === 0) continue;
      if (kind >= 0) {
        weights[a] += weight * (kind < 2 ? 1 : kind === 2 ? slots[b] : 1 / slots[b]) || 0;
        weights[b] +=
          weight * (kind < 2 ? 1 - 2 * kind : kind === 2 ? slots[a] : -slots[result] / slots[b]) || 0;
        continue;
      }
      // A zero times an infinite slope, as at the tip of sqrt(x^2 + y^2), counts as level.
      if (!constant[a]) weights[a] += weight * operation.byFirst(slots[a], slots[b], slots[result]) || 0;
      if (operation.bySecond && !constant[b]) {
        weights[b] += weight * operation.bySecond(slots[a], slots[b], slots[result]) || 0;
      }
    }
    for (let i = 0; i < variables.length; i++) gradient[i] = weights[i];
    return total;
  }

  return { value, valueAndGradient };
}
