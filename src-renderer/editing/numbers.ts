/** Numbers as they stand in a field. */
import { fromShown, toShown, type Quantity } from '../../src-shared/units/quantities.ts';

/** All the digits that were typed, without the round-off of changing units. */
export function numberText(value: number, quantity: Quantity): string {
  const shown = Number(toShown(value, quantity).toPrecision(10));
  return shown !== 0 && (Math.abs(shown) >= 1e9 || Math.abs(shown) < 1e-5)
    ? shown.toExponential()
    : String(shown);
}

/**
 * The SI value of what was typed in the shown unit. A comma may be the decimal mark, unless it could as well
 * part the thousands.
 * @throws with what to type instead.
 */
export function parseNumber(text: string, quantity: Quantity): number {
  const typed = text.trim().replace('−', '-');
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(typed)) {
    throw new Error(
      `Write ${typed.replace(',', '')} or ${typed.replace(',', '.')}: the comma could mean either.`,
    );
  }
  const value = fromShown(Number(typed.replace(',', '.')), quantity);
  if (!/^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(typed) || !Number.isFinite(value)) {
    throw new Error(typed ? `"${typed}" is not a number.` : 'Type a number.');
  }
  return Number(value.toPrecision(15));
}
