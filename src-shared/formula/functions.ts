/** The formula language's operations, each with its partial derivatives. Unary ones ignore `b`. */
export interface Operation {
  value(a: number, b: number): number;
  /** ∂/∂a, given the arguments and the value. */
  byFirst(a: number, b: number, value: number): number;
  /** ∂/∂b; absent for a function of one argument. */
  bySecond?(a: number, b: number, value: number): number;
}

export const NEGATE: Operation = { value: (a) => -a, byFirst: () => -1 };

export const OPERATORS = new Map<string, Operation>([
  ['+', { value: (a, b) => a + b, byFirst: () => 1, bySecond: () => 1 }],
  ['-', { value: (a, b) => a - b, byFirst: () => 1, bySecond: () => -1 }],
  ['*', { value: (a, b) => a * b, byFirst: (_, b) => b, bySecond: (a) => a }],
  ['/', { value: (a, b) => a / b, byFirst: (_, b) => 1 / b, bySecond: (_, b, v) => -v / b }],
  [
    '^',
    {
      value: (a, b) => (b === 2 ? a * a : a ** b),
      byFirst: (a, b) => (b === 2 ? 2 * a : b === 0 ? 0 : b * a ** (b - 1)),
      bySecond: (a, _, v) => (v === 0 ? 0 : v * Math.log(a)),
    },
  ],
]);

export const FUNCTIONS = new Map<string, Operation>([
  ['sin', { value: Math.sin, byFirst: Math.cos }],
  ['cos', { value: Math.cos, byFirst: (a) => -Math.sin(a) }],
  ['tan', { value: Math.tan, byFirst: (_, __, v) => 1 + v * v }],
  ['asin', { value: Math.asin, byFirst: (a) => 1 / Math.sqrt(1 - a * a) }],
  ['acos', { value: Math.acos, byFirst: (a) => -1 / Math.sqrt(1 - a * a) }],
  ['atan', { value: Math.atan, byFirst: (a) => 1 / (1 + a * a) }],
  [
    'atan2',
    { value: Math.atan2, byFirst: (a, b) => b / (a * a + b * b), bySecond: (a, b) => -a / (a * a + b * b) },
  ],
  ['sinh', { value: Math.sinh, byFirst: Math.cosh }],
  ['cosh', { value: Math.cosh, byFirst: Math.sinh }],
  ['tanh', { value: Math.tanh, byFirst: (_, __, v) => 1 - v * v }],
  ['exp', { value: Math.exp, byFirst: (_, __, v) => v }],
  ['log', { value: Math.log, byFirst: (a) => 1 / a }],
  ['sqrt', { value: Math.sqrt, byFirst: (_, __, v) => 0.5 / v }],
  ['abs', { value: Math.abs, byFirst: Math.sign }],
  ['min', { value: Math.min, byFirst: (a, b) => Number(a <= b), bySecond: (a, b) => Number(a > b) }],
  ['max', { value: Math.max, byFirst: (a, b) => Number(a >= b), bySecond: (a, b) => Number(a < b) }],
  [
    'hypot',
    {
      value: (a, b) => Math.sqrt(a * a + b * b),
      byFirst: (a, _, v) => (v === 0 ? 0 : a / v),
      bySecond: (_, b, v) => (v === 0 ? 0 : b / v),
    },
  ],
]);

/** Functions that take two arguments or more. */
export const VARIADIC = new Set(['min', 'max', 'hypot']);
