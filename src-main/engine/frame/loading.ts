/** A load case or combination, gathered by node and by member. */
import { toGlobal, toLocal } from '../../../src-shared/geometry/memberAxes.ts';
import {
  add,
  addScaled,
  cross,
  length,
  normalPart,
  scale,
  type Vector,
} from '../../../src-shared/geometry/vector.ts';
import { DOFS } from '../../../src-shared/model/fields.ts';
import type { Load } from '../../../src-shared/model/loads.ts';
import { GRAVITY } from '../../../src-shared/model/model.ts';
import { GLOBAL_AXES } from '../../../src-shared/model/placement.ts';
import type { FactoredLoad } from '../../../src-shared/model/stages.ts';
import { areaForces } from '../timber/areaLoads.ts';
import { type Bar } from './bar.ts';
import { floorShares } from './floors.ts';
import { refuseGridShell, type Frame } from './frame.ts';
import { zeros } from './zeros.ts';

/** In member axes, at distances from the member's start. */
export interface MemberLoad {
  points: { x: number; action: number[] }[];
  spans: { from: number; to: number; start: Vector; end: Vector }[];
  /** The strains that it would have if it were free, in the order of the section forces. */
  strains: number[];
}

export interface Loading {
  /** Six values a node. */
  nodal: Float64Array;
  members: Map<Bar, MemberLoad>;
  /** At 6 · node + direction, in the axes of the node's support. */
  settlements: Float64Array;
}

const NONE: Vector = [0, 0, 0];

export const noMemberLoad = (): MemberLoad => ({ points: [], spans: [], strains: zeros(6) });

class Gatherer {
  readonly loading: Loading;
  private readonly frame: Frame;
  private readonly warn: (message: string) => void;

  constructor(frame: Frame, warn: (message: string) => void) {
    const size = 6 * frame.nodes.ids.length;
    this.loading = { nodal: new Float64Array(size), members: new Map(), settlements: new Float64Array(size) };
    this.frame = frame;
    this.warn = warn;
  }

  add(load: Load, factor: number, loadCase: string): void {
    const { frame, loading } = this;
    switch (load.type) {
      case 'selfWeight':
        for (const bar of frame.bars) {
          const weight: Vector = [0, 0, -factor * GRAVITY * bar.rigidity.massPerLength()];
          this.addSpan(bar, 0, 1, weight, weight);
        }
        for (const { node, mass } of frame.model.masses) {
          loading.nodal[6 * frame.nodeIndex(node) + 2] -= factor * GRAVITY * mass;
        }
        return;
      case 'nodal': {
        const node = frame.nodeIndex(load.node ?? refuseGridShell(`A load of case "${loadCase}"`));
        const { force = NONE, moment = NONE, offset = NONE } = load;
        const action = [...force, ...add(moment, cross(offset, force))];
        if (frame.model.plane && (action[1] || action[3] || action[5])) this.warnOutOfPlane();
        return action.forEach((value, k) => (loading.nodal[6 * node + k] += factor * value));
      }
      case 'displacement':
        return DOFS.forEach((dof, k) => {
          loading.settlements[6 * frame.nodeIndex(load.node) + k] += factor * (load.values[dof] ?? 0);
        });
      case 'floor': {
        const { normal, shares } = floorShares(frame, load, loadCase);
        const seen = (k: number): number => factor * (load.axes === 'projected' ? Math.abs(normal[k]) : 1);
        const [x, y, z] = load.pressure.map((value, k) => value * seen(k));
        for (const { bar, from, to, widths } of shares) {
          this.addSpan(bar, from, to, scale([x, y, z], widths[0]), scale([x, y, z], widths[1]));
        }
        return;
      }
      case 'area':
      case 'snow':
      case 'wind':
        return areaForces(frame, load, loadCase).forces.forEach((force, k) => {
          loading.nodal[6 * Math.floor(k / 3) + (k % 3)] += factor * force;
        });
      case 'shrinkage': {
        const { member, gridShell, strain } = load;
        if (member === undefined && frame.shell?.id !== gridShell)
          refuseGridShell(`A load of case "${loadCase}"`);
        const bars =
          member === undefined
            ? frame.bars.slice(0, frame.shell?.bars)
            : [frame.bars[frame.barIndex(member)]];
        return bars.forEach((bar) => (this.on(bar).strains[0] -= factor * strain));
      }
      case 'pressure':
        throw new Error('A frame has no panels or solids.');
      default:
        return this.addOnMember(load, factor);
    }
  }

  private addOnMember(load: Extract<Load, { member: string }>, factor: number): void {
    const bar = this.frame.bars[this.frame.barIndex(load.member)];
    if (load.type === 'temperature') {
      const { strains } = this.on(bar);
      const expansion = factor * bar.rigidity.expansion();
      strains[0] += expansion * load.change;
      [load.gradientZ ?? 0, -(load.gradientY ?? 0)].forEach((gradient, k) => {
        if (gradient !== 0 && bar.outOfPlane[4 + k]) this.warnOutOfPlane();
        else if (bar.compliance[4 + k] > 0) strains[4 + k] += expansion * gradient;
      });
      return;
    }
    const global = (given: Vector = NONE): Vector => {
      if (load.axes !== 'projected')
        return scale(load.axes === 'local' ? toGlobal(bar.axes, given) : given, factor);
      const [x, y, z] = GLOBAL_AXES.map(
        (axis, k) => factor * given[k] * length(normalPart(bar.axes[0], axis)),
      );
      return [x, y, z];
    };
    const [first, second] =
      load.type === 'point'
        ? [global(load.force), global(load.moment)]
        : [global(load.start), global(load.end ?? load.start)];
    const across = (v: Vector): boolean => length(normalPart(v, bar.axes[0])) > 1e-9 * length(v);
    if (!bar.isBeam && (across(first) || across(second))) {
      this.warn(
        bar.member.kind === 'cable'
          ? 'Loads across a cable go straight to its nodes, so the tension of its sag is missing, at its anchors too. Split it into several members, and use nonlinear statics.'
          : 'Loads across truss bars and struts go straight to their nodes. Their bending is not worked out.',
      );
    }
    if (load.type === 'distributed') return this.addSpan(bar, load.from, load.to, first, second);
    const action = [...this.inMember(bar, first, 'force'), ...this.inMember(bar, second, 'moment')];
    this.on(bar).points.push({ x: load.at * bar.length, action });
  }

  private addSpan(bar: Bar, from: number, to: number, start: Vector, end: Vector): void {
    const load = this.on(bar);
    const span = {
      from: from * bar.length,
      to: to * bar.length,
      start: this.inMember(bar, start, 'force'),
      end: this.inMember(bar, end, 'force'),
    };
    const last = load.spans.at(-1);
    // A list that has grown keeps room for sixteen more, and most members have one span.
    if (!last) load.spans = [span];
    else if (last.from !== span.from || last.to !== span.to) load.spans.push(span);
    else {
      last.start = add(last.start, span.start);
      last.end = add(last.end, span.end);
    }
  }

  /** A plane frame is held everywhere, so what acts out of its plane never reaches the member. */
  private inMember(bar: Bar, global: Vector, kind: 'force' | 'moment'): Vector {
    if (!this.frame.model.plane) return toLocal(bar.axes, global);
    const kept: Vector = kind === 'force' ? [global[0], 0, global[2]] : [0, global[1], 0];
    if (length(addScaled(global, kept, -1)) > 1e-9 * length(global)) this.warnOutOfPlane();
    return toLocal(bar.axes, kept);
  }

  private warnOutOfPlane(): void {
    this.warn('Some loads act out of the plane of this plane frame. They do not strain it.');
  }

  private on(bar: Bar): MemberLoad {
    let load = this.loading.members.get(bar);
    if (!load) this.loading.members.set(bar, (load = noMemberLoad()));
    return load;
  }
}

/** @throws AnalysisFailure */
export function gatherLoads(
  frame: Frame,
  loads: readonly FactoredLoad[],
  warn: (message: string) => void,
): Loading {
  const gatherer = new Gatherer(frame, warn);
  for (const { load, factor, loadCase } of loads) if (factor !== 0) gatherer.add(load, factor, loadCase);
  return gatherer.loading;
}
