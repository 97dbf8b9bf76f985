/** Moving, copying, turning and mirroring the selection. */
import { cross, distance, length, scale, subtract, type Vector } from '../../src-shared/geometry/vector.ts';
import { withPartCopied } from '../../src-shared/modelling/copy.ts';
import { mirroring, shifting, turning, type Motion } from '../../src-shared/modelling/motion.ts';
import { SAME_PLACE } from '../../src-shared/modelling/part.ts';
import { withPartMoved } from '../../src-shared/modelling/transform.ts';
import { parseQuantity } from '../../src-shared/units/parse.ts';
import { formatQuantity } from '../../src-shared/units/quantities.ts';
import { ghostOf } from './ghost.ts';
import { asking, type Desk, type Question, type State } from './tool.ts';
import { typedPoint } from './typed.ts';
import { fromPlane, inPlane } from './workPlane.ts';

/** What the last point of a gesture means: with no copies, one motion of the selection itself. */
interface Ending extends Pick<Question, 'tool' | 'prompt' | 'from' | 'read'> {
  label: string;
  copies(): number;
  /** The motion of the nth copy. Nothing, where the point gives none. */
  motion(point: Vector, n: number): Motion | undefined;
  refusal: string;
  note?(point: Vector): string;
}

function ending(desk: Desk, { label, copies, motion, refusal, note, ...question }: Ending): Question {
  const { selected } = desk;
  const [moved, copied] = [true, false].map((stretching) => ghostOf(desk.targets, selected, stretching));
  const motionsAt = (point: Vector): Motion[] =>
    Array.from({ length: Math.max(1, copies()) }, (_, i) => motion(point, i + 1) ?? []).flat();
  return {
    ...question,
    preview: (point) => ({
      ghost: (copies() > 0 ? copied : moved).after(motionsAt(point)),
      note: note?.(point),
    }),
    take(point) {
      const [motions, copying, { turnsActions }] = [motionsAt(point), copies() > 0, desk.options];
      if (motions.length === 0) throw new Error(refusal);
      desk.commit(label, (document) =>
        copying
          ? withPartCopied(document, selected, motions, turnsActions)
          : withPartMoved(document, selected, motions[0], turnsActions),
      );
      return null;
    },
  };
}

/** A state in which the pointer does one thing, and typing goes straight to the end of the gesture. */
const orTyped = (pointed: State, typed: State): State => ({
  ...pointed,
  move: (pointer) => orTyped(pointed.move?.(pointer) ?? pointed, typed),
  typing: (text) => orTyped({ ...pointed, sketch: { ghost: typed.typing?.(text).sketch.ghost } }, typed),
  enter: typed.enter,
});

const SHIFTS = { move: 'Move', copy: 'Copy', array: 'Array' };

export function shiftTool(desk: Desk, tool: keyof typeof SHIFTS): State {
  const towards = (from: Vector): Question =>
    ending(desk, {
      tool,
      label: SHIFTS[tool],
      prompt: `Click where that point goes${tool === 'array' ? ' in the first copy' : ''}, or type a length or @x y z.`,
      from,
      copies: () => ({ move: 0, copy: 1, array: desk.options.arrayCopies })[tool],
      motion: (to, n) =>
        distance(from, to) > SAME_PLACE ? shifting(scale(subtract(to, from), n)) : undefined,
      refusal: 'The two points are the same.',
    });
  // Typed straight away, numbers are the shift itself.
  const origin: Vector = [0, 0, 0];
  const read = (text: string): Vector =>
    typedPoint(`@${text.replace('@', '')}`, { plane: desk.plane, from: origin });
  const prompt = `Click a point to ${tool === 'move' ? 'move' : 'copy'} from, or type the shift: x y z.`;
  return orTyped(
    asking(desk, { tool, prompt, take: (from, snapped) => asking(desk, towards(from), snapped) }),
    asking(desk, { ...towards(origin), read }),
  );
}

/** About the normal of the work plane, anticlockwise as the 2D view shows it. */
export function rotateTool(desk: Desk): State {
  function about(centre: Vector, zero?: Vector): State {
    const plane = { ...desk.plane, origin: centre };
    const bearing = (point: Vector): number => Math.atan2(inPlane(plane, point)[1], inPlane(plane, point)[0]);
    const start = zero ? bearing(zero) : 0;
    const angleAt = (point: Vector): number =>
      Math.atan2(Math.sin(bearing(point) - start), Math.cos(bearing(point) - start));
    const question = ending(desk, {
      tool: 'rotate',
      label: 'Rotate',
      prompt: zero
        ? 'Click where that direction goes, or type the angle.'
        : 'Type the angle, anticlockwise, or click a direction to turn from.',
      from: centre,
      copies: () => desk.options.turnedCopies,
      motion: (point, n) =>
        Math.abs(angleAt(point)) > 1e-12
          ? turning(centre, plane.axes.towardsEye, n * angleAt(point))
          : undefined,
      refusal: 'The angle is zero.',
      note: (point) => formatQuantity(angleAt(point), 'angle', 1),
      read(text) {
        const angle = start + parseQuantity(text, 'angle');
        return fromPlane(plane, [Math.cos(angle), Math.sin(angle)]);
      },
    });
    const last = asking(desk, question);
    return zero
      ? last
      : orTyped(
          asking(desk, { ...question, preview: undefined, take: (point) => about(centre, point) }),
          last,
        );
  }
  return asking(desk, {
    tool: 'rotate',
    prompt: 'Click the centre, or type it. The axis is normal to the work plane.',
    take: (centre) => about(centre),
  });
}

/** In the plane through two points that stands square on the work plane. */
export function mirrorTool(desk: Desk): State {
  const through = (from: Vector): Question =>
    ending(desk, {
      tool: 'mirror',
      label: 'Mirror',
      prompt: 'Click a second point of the mirror line.',
      from,
      copies: () => Number(desk.options.keepsOriginal),
      motion(to) {
        const normal = cross(subtract(to, from), desk.plane.axes.towardsEye);
        return length(normal) > SAME_PLACE ? mirroring(from, normal) : undefined;
      },
      refusal: 'The mirror line needs two points that lie apart in the work plane.',
    });
  return asking(desk, {
    tool: 'mirror',
    prompt: 'Click a point of the mirror line, or type it.',
    take: (from) => asking(desk, through(from)),
  });
}
