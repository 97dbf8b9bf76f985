/** Points as they are typed: `3 0 4`, `3; 4` in the work plane, `@2 0` from the last point, `5<30`, or a length. */
import { add, addScaled, distance, subtract, unit, type Vector } from '../../src-shared/geometry/vector.ts';
import { parseQuantity } from '../../src-shared/units/parse.ts';
import { fromPlane, type WorkPlane } from './workPlane.ts';

export interface Typing {
  plane: WorkPlane;
  /** The last point. */
  from?: Vector;
  /** Where the pointer is. A length is laid off towards it. */
  towards?: Vector;
}

/** A comma parts two numbers where it cannot be a decimal mark. A space parts them, but not feet from inches. */
function numbersIn(text: string, mayBeLength: boolean): string[] {
  if (text.includes(';')) return text.split(';');
  if (/,\s/.test(text)) return text.split(/,\s/);
  const spaced = text.split(/(?<![-+*/(']|ft)\s+(?=[-+−]?[\d.(])/);
  if (spaced.length > 1 || !text.includes(',')) return spaced;
  if (mayBeLength && /^\d+,\d+$/.test(text))
    throw new Error(
      `Write ${text.replace(',', '.')} for a length, or ${text.replace(',', ' ')} for a point.`,
    );
  return mayBeLength && /^\d+,\d+\s*\p{L}+$/u.test(text) ? [text] : text.split(',');
}

/** @throws with what to type instead. */
export function typedPoint(typed: string, { plane, from, towards }: Typing): Vector {
  const relative = typed.trim().startsWith('@');
  const text = typed.replace('@', '').trim();
  const last = (): Vector => {
    if (!from) throw new Error('Give the first point by its coordinates, such as 0 0 or 0 0 0.');
    return from;
  };
  if (text.includes('<')) {
    const [, reach, slope] = /^(.*?)<(.*)$/s.exec(text) as RegExpExecArray;
    const [size, angle] = [parseQuantity(reach, 'length'), parseQuantity(slope, 'angle')];
    return fromPlane({ ...plane, origin: last() }, [size * Math.cos(angle), size * Math.sin(angle)]);
  }
  const values = numbersIn(text, !relative && from !== undefined).map((part) =>
    parseQuantity(part, 'length'),
  );
  if (values.length > 3) throw new Error('A point has two coordinates in the work plane, or three in space.');
  if (values.length === 3) return add(relative ? last() : [0, 0, 0], [values[0], values[1], values[2]]);
  if (values.length === 2) return fromPlane(relative ? { ...plane, origin: last() } : plane, values);
  const start = last();
  if (!towards || distance(start, towards) === 0)
    throw new Error('Point the way in which to lay off this length, or add an angle: 4<90.');
  return addScaled(start, unit(subtract(towards, start)), values[0]);
}
