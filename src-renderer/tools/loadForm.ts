/** The loads that the load dialog describes, for each node or member of a part. */
import { scale, type Vector } from '../../src-shared/geometry/vector.ts';
import { tidyVector, type Part, type WrittenLoad } from '../../src-shared/modelling/part.ts';
import { parseQuantity } from '../../src-shared/units/parse.ts';
import type { Quantity } from '../../src-shared/units/quantities.ts';

export const LOAD_KINDS = {
  distributed: { label: 'Along members', on: 'members', quantity: 'lineLoad' },
  point: { label: 'At a point of members', on: 'members', quantity: 'force' },
  force: { label: 'Force at nodes', on: 'nodes', quantity: 'force' },
  moment: { label: 'Moment at nodes', on: 'nodes', quantity: 'moment' },
  selfWeight: { label: 'Self weight of everything' },
} satisfies Record<string, { label: string; on?: keyof Part; quantity?: Quantity }>;

export type LoadKind = keyof typeof LOAD_KINDS;

interface Direction {
  label: string;
  along: Vector;
  axes?: 'local' | 'projected';
}

const DOWN: Direction = { label: 'Down, −Z', along: [0, 0, -1] };
const GLOBAL: Direction[] = [
  DOWN,
  { label: '+X', along: [1, 0, 0] },
  { label: '+Y', along: [0, 1, 0] },
  { label: 'Up, +Z', along: [0, 0, 1] },
];
const LOCAL: Direction[] = [
  { label: 'Member −z', along: [0, 0, -1], axes: 'local' },
  { label: 'Member +y', along: [0, 1, 0], axes: 'local' },
  { label: 'Member +x', along: [1, 0, 0], axes: 'local' },
];
const MOMENTS: Direction[] = [
  { label: 'About Y', along: [0, 1, 0] },
  { label: 'About X', along: [1, 0, 0] },
  { label: 'About Z', along: [0, 0, 1] },
];

/** A plane frame is offered only the global directions that strain it. */
export function directionsOf(kind: LoadKind, planeFrame: boolean): Direction[] {
  if (kind === 'moment') return planeFrame ? MOMENTS.slice(0, 1) : MOMENTS;
  const [down, ...others] = GLOBAL.filter(({ along }) => !planeFrame || along[1] === 0);
  const onPlan: Direction[] =
    kind === 'distributed' ? [{ ...DOWN, label: 'Down, per length in plan', axes: 'projected' }] : [];
  return [down, ...onPlan, ...others, ...(kind === 'force' ? [] : LOCAL)];
}

export interface LoadForm {
  kind: LoadKind;
  direction: Direction;
  /** As typed. An empty `end` makes a line load uniform. */
  value: string;
  end: string;
  at: string;
}

/** @throws where a field cannot be read. */
export function loadsFrom({
  kind,
  direction: { along, axes },
  value,
  end,
  at,
}: LoadForm): (part: Part) => WrittenLoad[] {
  if (kind === 'selfWeight') return () => [{ type: 'selfWeight' }];
  const vectorOf = (text: string): [number, number, number] =>
    tidyVector(scale(along, parseQuantity(text, LOAD_KINDS[kind].quantity)));
  const [start, last] = [
    vectorOf(value),
    kind === 'distributed' && end.trim() !== '' ? vectorOf(end) : undefined,
  ];
  if ([...start, ...(last ?? [])].every((part) => part === 0)) throw new Error('The load is zero.');
  if (kind === 'distributed')
    return ({ members }) =>
      members.map((member) => ({
        type: kind,
        member,
        ...(axes && { axes }),
        start,
        ...(last && { end: last }),
      }));
  if (kind !== 'point') return ({ nodes }) => nodes.map((node) => ({ type: 'nodal', node, [kind]: start }));
  const fraction = parseQuantity(at, 'number');
  if (fraction < 0 || fraction > 1)
    throw new Error('Give the place as a fraction of the length, from 0 to 1.');
  return ({ members }) =>
    members.map((member) => ({
      type: kind,
      member,
      at: fraction,
      ...(axes === 'local' && { axes }),
      force: start,
    }));
}
