/**
 * Values are SI everywhere inside Withy. This file gives the unit in which each kind is shown.
 *
 * The system in force is a setting of the thread. Solvers never change it, so no result depends on it. The
 * window draws its panes anew when it changes: call these functions while drawing, never as a module loads.
 */
import { unitNamed, type Unit } from './symbols.ts';

export type { Unit };

export const UNIT_SYSTEMS = { metric: 'Metric', si: 'SI', us: 'US customary' } as const;
export type UnitSystem = keyof typeof UNIT_SYSTEMS;

/** The unit of each quantity: metric, SI, US customary. A temperature is always a difference. */
const SYMBOLS = {
  number: ['', '', ''],
  count: ['', '', ''],
  utilisation: ['', '', ''],
  percent: ['%', '%', '%'],
  length: ['m', 'm', 'ft'],
  displacement: ['mm', 'm', 'in'],
  sectionLength: ['mm', 'm', 'in'],
  area: ['m²', 'm²', 'ft²'],
  volume: ['m³', 'm³', 'ft³'],
  sectionArea: ['cm²', 'm²', 'in²'],
  secondMoment: ['cm⁴', 'm⁴', 'in⁴'],
  sixthMoment: ['cm⁶', 'm⁶', 'in⁶'],
  curvature: ['1/m', '1/m', '1/ft'],
  angle: ['°', '°', '°'],
  rotation: ['mrad', 'rad', 'mrad'],
  force: ['kN', 'N', 'kip'],
  residual: ['N', 'N', 'lbf'],
  moment: ['kN·m', 'N·m', 'kip·ft'],
  rigidity: ['kN·m²', 'N·m²', 'kip·in²'],
  lineMoment: ['kN·m/m', 'N·m/m', 'kip·ft/ft'],
  lineLoad: ['kN/m', 'N/m', 'kip/ft'],
  pressure: ['kN/m²', 'Pa', 'psf'],
  stress: ['MPa', 'Pa', 'ksi'],
  stiffness: ['kN/m', 'N/m', 'kip/in'],
  foundationModulus: ['kN/m³', 'N/m³', 'lbf/in³'],
  cubicFoundationModulus: ['kN/m⁵', 'N/m⁵', 'lbf/in⁵'],
  rotationalStiffness: ['kN·m/rad', 'N·m/rad', 'kip·ft/rad'],
  mass: ['kg', 'kg', 'lb'],
  density: ['kg/m³', 'kg/m³', 'lb/ft³'],
  temperature: ['K', 'K', '°F'],
  temperatureGradient: ['K/m', 'K/m', '°F/ft'],
  expansion: ['10⁻⁶/K', '1/K', '10⁻⁶/°F'],
  time: ['s', 's', 's'],
  longTime: ['years', 'years', 'years'],
  shortTime: ['ms', 's', 'ms'],
  tinyTime: ['µs', 's', 'µs'],
  lineDamping: ['N·s/m²', 'N·s/m²', 'lbf·s/ft²'],
  compliance: ['1/GPa', '1/Pa', '1/ksi'],
  viscosity: ['kN·s', 'N·s', 'kip·s'],
  velocity: ['m/s', 'm/s', 'ft/s'],
  acceleration: ['m/s²', 'm/s²', 'ft/s²'],
  angularVelocity: ['rad/s', 'rad/s', 'rad/s'],
  energy: ['J', 'J', 'lbf·ft'],
  frequency: ['Hz', 'Hz', 'Hz'],
} satisfies Record<string, [string, string, string]>;

export type Quantity = keyof typeof SYMBOLS;

/** Years from about a month on, and milliseconds or microseconds where seconds would begin with zeros. */
export function timeQuantity(seconds: number): Quantity {
  if (seconds > 3e6) return 'longTime';
  if (seconds >= 0.1 || !(seconds > 0)) return 'time';
  return seconds >= 1e-4 ? 'shortTime' : 'tinyTime';
}

const tableOf = (column: number): Record<Quantity, Unit> =>
  Object.fromEntries(
    Object.entries(SYMBOLS).map(([quantity, symbols]) => [quantity, unitNamed(symbols[column])]),
  ) as Record<Quantity, Unit>;

const UNITS = { metric: tableOf(0), si: tableOf(1), us: tableOf(2) };

let system: UnitSystem = 'metric';

export function setUnitSystem(chosen: UnitSystem): void {
  system = chosen;
}

/** Runs `work`, which must not wait for anything, in another system. */
export function inUnits<T>(chosen: UnitSystem, work: () => T): T {
  const before = system;
  system = chosen;
  try {
    return work();
  } finally {
    system = before;
  }
}

export const unitOf = (quantity: Quantity): Unit => UNITS[system][quantity];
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
  if (quantity === 'utilisation') return shown.toFixed(3);
  const magnitude = Math.abs(toShown(largest, quantity));
  // The exponent after rounding, so that 0.99999 has the digits of 1.
  const exponent =
    magnitude > 0 && Number.isFinite(magnitude) ? Number(magnitude.toExponential(3).split('e')[1]) : 3;
  if (quantity !== 'length' && (exponent < -4 || exponent > 8)) return shown.toExponential(2);
  const text = shown.toFixed(quantity === 'length' ? 3 : Math.max(0, 3 - exponent));
  return Number(text) === 0 ? text.replace('-', '') : text;
}

/** A share below this is round-off or the solver's tolerance, and its digits tell nothing. */
const LEAST_SHARE = 1e-6;

/** A number that stands alone in a summary. */
export const formatHeadline = (value: number, quantity: Quantity): string =>
  quantity === 'percent' && value > 0 && value < LEAST_SHARE ? '< 0.0001' : formatNumber(value, quantity);

/** Puts the unit after a number that is already text. */
export function withUnit(text: string, quantity: Quantity): string {
  const { symbol } = unitOf(quantity);
  return text + (symbol === '' || symbol === '°' ? '' : ' ') + symbol;
}

/** The number with its unit, such as "10.84 kN". */
export const formatQuantity = (value: number, quantity: Quantity, largest: number = value): string =>
  withUnit(formatNumber(value, quantity, largest), quantity);
