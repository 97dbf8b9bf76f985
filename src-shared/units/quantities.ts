/** Values are SI everywhere inside Withy. This table gives the unit in which each kind is shown. */
export interface Unit {
  symbol: string;
  /** The SI value of one unit. */
  size: number;
}

const METRIC = {
  number: { symbol: '', size: 1 },
  count: { symbol: '', size: 1 },
  percent: { symbol: '%', size: 0.01 },
  length: { symbol: 'm', size: 1 },
  displacement: { symbol: 'mm', size: 1e-3 },
  sectionLength: { symbol: 'mm', size: 1e-3 },
  area: { symbol: 'm²', size: 1 },
  sectionArea: { symbol: 'cm²', size: 1e-4 },
  secondMoment: { symbol: 'cm⁴', size: 1e-8 },
  curvature: { symbol: '1/m', size: 1 },
  angle: { symbol: '°', size: Math.PI / 180 },
  rotation: { symbol: 'mrad', size: 1e-3 },
  force: { symbol: 'kN', size: 1e3 },
  residual: { symbol: 'N', size: 1 },
  moment: { symbol: 'kN·m', size: 1e3 },
  lineLoad: { symbol: 'kN/m', size: 1e3 },
  pressure: { symbol: 'kN/m²', size: 1e3 },
  stress: { symbol: 'MPa', size: 1e6 },
  stiffness: { symbol: 'kN/m', size: 1e3 },
  rotationalStiffness: { symbol: 'kN·m/rad', size: 1e3 },
  mass: { symbol: 'kg', size: 1 },
  density: { symbol: 'kg/m³', size: 1 },
  temperature: { symbol: 'K', size: 1 },
  temperatureGradient: { symbol: 'K/m', size: 1 },
  expansion: { symbol: '10⁻⁶/K', size: 1e-6 },
  time: { symbol: 's', size: 1 },
  frequency: { symbol: 'Hz', size: 1 },
} satisfies Record<string, Unit>;

export type Quantity = keyof typeof METRIC;

export const unitOf = (quantity: Quantity): Unit => METRIC[quantity];
export const toShown = (value: number, quantity: Quantity): number => value / unitOf(quantity).size;
export const fromShown = (value: number, quantity: Quantity): number => value * unitOf(quantity).size;

/** A heading such as "Length [m]". */
export function labelWithUnit(label: string, quantity: Quantity = 'number'): string {
  const { symbol } = unitOf(quantity);
  return symbol ? `${label} [${symbol}]` : label;
}

/**
 * The number alone, in the shown unit. `largest` is the greatest magnitude among its neighbours in a column
 * or legend, so that they share their decimals and round-off prints as zero. Lengths keep the millimetre.
 */
export function formatNumber(value: number, quantity: Quantity, largest: number = value): string {
  const shown = toShown(value, quantity);
  if (!Number.isFinite(shown)) return shown > 0 ? '∞' : '–';
  if (quantity === 'count') return shown.toFixed(0);
  const magnitude = Math.abs(toShown(largest, quantity));
  const exponent = magnitude > 0 && Number.isFinite(magnitude) ? Math.floor(Math.log10(magnitude)) : 3;
  if (quantity !== 'length' && (exponent < -4 || exponent > 8)) return shown.toExponential(2);
  const text = shown.toFixed(quantity === 'length' ? 3 : Math.max(0, 3 - exponent));
  return Number(text) === 0 ? text.replace('-', '') : text;
}

/** The number with its unit, such as "10.84 kN". */
export function formatQuantity(value: number, quantity: Quantity, largest: number = value): string {
  const { symbol } = unitOf(quantity);
  const gap = symbol === '' || symbol === '°' ? '' : ' ';
  return formatNumber(value, quantity, largest) + gap + symbol;
}
