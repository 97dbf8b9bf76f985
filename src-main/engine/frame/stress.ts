/** The forces in a frame that stiffen or soften it. */
import type { MemberStress } from './element.ts';
import type { Frame } from './frame.ts';
import type { StaticState } from './statics.ts';
import { zeros } from './zeros.ts';

export interface FrameStress {
  members: (MemberStress & { jumps: readonly number[] })[];
  /** What each node passes to its rigid link, six values a node. */
  linkForces: Float64Array;
}

/** Forces below this fraction of the greatest are rounding error, and must not give buckling modes. */
const NOISE = 1e-9;

/** The forces of a state, less those of another. */
export function stressOf(frame: Frame, state: StaticState, less?: StaticState): FrameStress {
  const noise = NOISE * Math.max(state.scale, less?.scale ?? 0);
  const clean = (value: number, i: number): number =>
    Math.abs(value) > noise * (i % 6 < 3 ? 1 : frame.typicalLength) ? value : 0;
  const members = frame.bars.map(({ length }, index) => {
    const [own, other] = [state.diagrams[index], less?.diagrams[index]];
    const starts = [...own.pieces, ...(other?.pieces ?? [])].map(({ from }) => from);
    return {
      breaks: [...new Set([...starts, length])].sort((a, b) => a - b),
      jumps: [...own.jumps, ...(other?.jumps ?? [])],
      ends: own.ends.map((force, i) => clean(force - (other?.ends[i] ?? 0), i)),
      at: (x: number) => {
        const forces = zeros(6);
        own.forcesAt(x, 1, forces);
        for (let k = 0; k < 6; k++) forces[k] = clean(forces[k] - (other?.at(k, x) ?? 0), k);
        return forces;
      },
    };
  });
  return {
    members,
    linkForces: state.linkForces.map((force, i) => clean(force - (less?.linkForces[i] ?? 0), i)),
  };
}

/** The greatest sizes along a member. They are sampled, which is near enough for choosing its division. */
export interface StressPeaks {
  compression: number;
  tension: number;
  torque: number;
  moment: number;
}

export function stressPeaks({ breaks, at }: MemberStress): StressPeaks {
  const peaks = { compression: 0, tension: 0, torque: 0, moment: 0 };
  for (let i = 1; i < breaks.length; i++) {
    for (const share of [1e-6, 0.25, 0.5, 0.75, 1 - 1e-6]) {
      const [N, , , T, My, Mz] = at(breaks[i - 1] + share * (breaks[i] - breaks[i - 1]));
      peaks.compression = Math.max(peaks.compression, -N);
      peaks.tension = Math.max(peaks.tension, N);
      peaks.torque = Math.max(peaks.torque, Math.abs(T));
      peaks.moment = Math.max(peaks.moment, Math.hypot(My, Mz));
    }
  }
  return peaks;
}
