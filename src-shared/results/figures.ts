/** Headline figures as text. */
import { formatHeadline, withUnit } from '../units/quantities.ts';
import type { Figure } from './blocks.ts';

export const figureValue = ({ value, quantity = 'number' }: Figure): string =>
  typeof value === 'string' ? value : withUnit(formatHeadline(value, quantity), quantity);
