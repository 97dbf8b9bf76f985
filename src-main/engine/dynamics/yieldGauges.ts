/** The gauges of yielding: the strains at the surface of fibre beams, and the plastic work. */
import type { Transient } from '../../../src-shared/model/transient.ts';
import { workOnBar } from '../elements/barYield.ts';
import { SUMMARY } from '../elements/fibre/law.ts';
import { sizeOf } from '../elements/fibre/layout.ts';
import { geometryOf } from '../results/readings.ts';
import { fibresOf, summaryNear } from '../results/yielding.ts';
import type { Assembly } from '../structure/assembly.ts';
import type { Conclusion, Gauge } from '../structure/inTime.ts';
import { frameOf } from '../structure/structure.ts';
import type { Body } from './body.ts';
import type { Gauged } from './gauges.ts';

const FACES = ['+z', '−z', '+y', '−y'];
/** Yielding counts as over where the last fifth of the run does less than this share of the plastic work. */
const [TAIL, SETTLED] = [0.2, 0.01];

const STILL_YIELDING =
  'The structure is still yielding near the end of the run. For its permanent deflection, lengthen the duration.';
const OVERSTRONG =
  'In beams and solids, damping by stiffness acts beside the stress that yields. Forces can then pass the strength, and the permanent deflection can be too small. Compare with a run without damping.';

/** Of all stages so far. */
export const plasticWorkOf = ({ elements }: Body): number =>
  elements.reduce((sum, group) => sum + ((group.keepYield && group.dissipated?.()) ?? 0), 0);

type SurfaceGauge = Required<Gauge> & { node: string; member: string };

/** At the ends of members at watched nodes. */
function surfaceGauges(assembly: Assembly, watched: ReadonlySet<string>): SurfaceGauge[] {
  return assembly.parts.flatMap(({ id: member, nodes, section, rods }, part) => {
    const fibres = fibresOf(assembly, part);
    if (fibres.length === 0 || section.shape === 'general') return [];
    const [b, h] = sizeOf(section);
    return nodes.flatMap((index, end): SurfaceGauge[] => {
      const node = assembly.nodeIds[index];
      if (!watched.has(node)) return [];
      // It is a view of the member's history.
      const summary = summaryNear(fibres, end);
      const read = (): Float64Array => {
        const [ofZ, ofY] = [(summary[SUMMARY.aboutY] * h) / 2, (-summary[SUMMARY.aboutZ] * b) / 2];
        return Float64Array.of(ofZ, -ofZ, ofY, -ofY).map((bending) => summary[SUMMARY.axial] + bending);
      };
      const { plane } = assembly.rods[rods[0]];
      const flat = plane && Math.abs(sideOf(assembly, rods[0])) > 0.5 ? 'y' : plane && 'z';
      const labels = FACES.map((face) => (face[1] === flat ? undefined : `${member} at ${node}, ${face}`));
      const title = 'Surface strain over time';
      return [{ node, member, title, axis: ['Strain', 'percent'], labels, rows: [], read }];
    });
  });
}

/** The part of a rod's y axis along global Y. In a plane frame, it does not bend towards the axis that lies so. */
const sideOf = ({ structure, rods }: Assembly, rod: number): number =>
  structure.frames[9 * frameOf(structure, rods[rod].start) + 4];

/** Nothing where nothing can yield. */
export function yieldGauges(body: Body, { watch, duration }: Transient): Gauged[] {
  if (!body.elements.some(({ keepYield }) => keepYield)) return [];
  const ofBars = (): number => body.assembly.pinnedBars.reduce((sum, bar) => sum + workOnBar(bar), 0);
  const [first, firstOfBars] = [plasticWorkOf(body), ofBars()];
  let beforeTail = 0;
  const work: Required<Gauge> = {
    title: 'Plastic work over time',
    axis: ['Work', 'energy'],
    labels: ['Plastic work'],
    rows: [],
    read(time) {
      const done = plasticWorkOf(body) - first;
      if (time <= (1 - TAIL) * duration) beforeTail = done;
      return Float64Array.of(done);
    },
  };
  const surfaces = surfaceGauges(body.assembly, new Set(watch));
  const conclude = (): Conclusion => {
    const done = plasticWorkOf(body) - first;
    const overstrong = body.rayleigh.stiffness > 0 && done - (ofBars() - firstOfBars) > SETTLED * done;
    const atEnd = geometryOf(body.excitation.stage).others.flatMap(({ figures = [] }) => figures);
    return {
      values: {
        plasticWork: work.rows.flat(),
        surfaceStrains: surfaces.map(({ node, member, rows }) => ({ node, member, strains: rows })),
      },
      figures: [
        { label: 'Plastic work', value: done, quantity: 'energy' },
        ...atEnd.filter(({ label }) => label.includes('plastic strain')),
      ],
      warnings: [
        ...(done - beforeTail > SETTLED * done ? [STILL_YIELDING] : []),
        ...(overstrong ? [OVERSTRONG] : []),
      ],
    };
  };
  return [{ gauges: [...surfaces, work], conclude }];
}
