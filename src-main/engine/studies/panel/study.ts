/** Large deflection of a rectangular orthotropic panel on a foundation: its figures, maps, curves and warnings. */
import type { Model } from '../../../../src-shared/model/model.ts';
import type { Block, CurveBlock, Figure, MapBlock } from '../../../../src-shared/results/blocks.ts';
import { greatestSize } from '../../../../src-shared/results/samples.ts';
import { formatQuantity, type Quantity } from '../../../../src-shared/units/quantities.ts';
import type { AnalysisContext, Solution } from '../../analyses/context.ts';
import { column } from '../../results/tables.ts';
import { peakOf } from '../histories.ts';
import { MODERATE } from '../inputs.ts';
import { TOLERANCE } from './homotopy.ts';
import { plateOf, type Fields, type Panel } from './plate.ts';
import { solvePanel, type Answer, type SolvedPanel } from './solve.ts';

const SHOWN = [
  { key: 'w', label: 'Deflection w', quantity: 'displacement' },
  { key: 'Mx', label: 'Moment Mx', quantity: 'lineMoment' },
  { key: 'My', label: 'Moment My', quantity: 'lineMoment' },
  { key: 'Mxy', label: 'Twisting moment Mxy', quantity: 'lineMoment' },
  { key: 'stressX', label: 'Membrane stress σx', quantity: 'stress' },
  { key: 'stressY', label: 'Membrane stress σy', quantity: 'stress' },
  { key: 'stressXY', label: 'Membrane shear τxy', quantity: 'stress' },
] satisfies { key: keyof Fields; label: string; quantity: Quantity }[];

type Shown = (typeof SHOWN)[number];

/** The differences from the polynomial solution above which a warning is given. */
const COARSE = { displacement: 0.01, lineMoment: 0.05, stress: 0.05 };
const NAMES = { displacement: 'deflection', lineMoment: 'bending stress', stress: 'membrane stress' };
const [WAVELETS, POLYNOMIALS] = ['Wavelets', 'Polynomial check'];

const centreOf = (values: Float64Array): number => values[values.length >> 1];
const shownOf = ({ membrane }: Panel): Shown[] =>
  SHOWN.filter(({ quantity }) => membrane || quantity !== 'stress');

const sectionModulus = ({ thickness }: Panel): number => thickness ** 2 / 6;

/** The greatest σx and σy on either face, from bending and stretching together. */
const faceStresses = (panel: Panel, { stressX, stressY, Mx, My }: Fields): number[] =>
  [
    [stressX, Mx],
    [stressY, My],
  ].map(([stress, moment]) =>
    greatestSize(stress.map((value, i) => Math.abs(value) + Math.abs(moment[i]) / sectionModulus(panel))),
  );

/** The greatest difference at any node in the fields of one quantity, as a share of the greatest deflection or stress. */
function differenceOf(panel: Panel, quantity: Shown['quantity'], own: Fields, other: Fields): number {
  const keys = SHOWN.filter((shown) => shown.quantity === quantity).map(({ key }) => key);
  const gap = Math.max(...keys.map((key) => greatestSize(own[key].map((value, i) => value - other[key][i]))));
  const stress = Math.max(...faceStresses(panel, own));
  return (
    gap &&
    gap / { displacement: greatestSize(own.w), lineMoment: stress * sectionModulus(panel), stress }[quantity]
  );
}

function checkFigures(
  panel: Panel,
  { wavelets, polynomials }: SolvedPanel,
  { warn }: AnalysisContext,
): Figure[] {
  if (!polynomials) {
    warn(
      'The polynomial check does not converge, so the accuracy and the stability of this answer are unknown. Use more load steps.',
    );
    return [{ label: 'Deflection at the centre', value: 'Does not converge' }];
  }
  const quantities = [...new Set(shownOf(panel).map(({ quantity }) => quantity))];
  const differences = quantities.map((quantity): Figure => {
    const value = differenceOf(panel, quantity, wavelets.end, polynomials.end);
    const remedy = panel.level < 6 ? `Use level ${panel.level + 1}.` : 'Read them with that margin.';
    if (value > COARSE[quantity])
      warn(
        `The wavelets and the polynomial check differ in the ${NAMES[quantity]} by up to ${formatQuantity(value, 'percent')} of the greatest ${quantity === 'displacement' ? 'deflection' : 'stress'}. ${remedy}`,
      );
    return { label: `Difference in the ${NAMES[quantity]}`, value, quantity: 'percent' };
  });
  return [
    { label: 'Deflection at the centre', value: centreOf(polynomials.end.w), quantity: 'displacement' },
    ...differences,
  ];
}

function warnOfTheory(panel: Panel, { w, slope }: Fields, { warn }: AnalysisContext): void {
  const { thickness, lengthX, lengthY, left, right, bottom, top } = panel;
  const [steepest, thicknesses] = [greatestSize(slope), greatestSize(w) / thickness];
  if (steepest > MODERATE)
    warn(
      `The panel turns by ${formatQuantity(steepest, 'angle')}, and this theory holds up to about ${formatQuantity(MODERATE, 'angle')}. Use nonlinear statics on a panel of the model.`,
    );
  if (!panel.membrane && thicknesses > 0.5)
    warn(
      `The panel deflects by ${thicknesses.toPrecision(2)} times its thickness, where membrane action matters. Turn it on.`,
    );
  if (thickness > Math.min(lengthX, lengthY) / 20)
    warn(
      'The panel is thicker than a twentieth of its shorter side. This theory leaves out shear deformation, so the true deflection is greater.',
    );
  const forced = [left, right, bottom, top].some(
    (edge) => edge.type === 'clamped' && edge.rotation !== 0 && !edge.distribution,
  );
  if (forced)
    warn(
      'A uniform forced rotation cannot fit the supported edges beside it, so the moments at those corners grow with the level. Give it a distribution that falls to zero there.',
    );
}

function mapsOf(panel: Panel, { x, y, wavelets: { end } }: SolvedPanel): MapBlock[] {
  return shownOf(panel).map(({ key, label, quantity }) => ({
    kind: 'map',
    title: label,
    x: { label: 'x', quantity: 'length' },
    y: { label: 'y', quantity: 'length' },
    quantity,
    columns: x.length,
    rows: y.length,
    xs: Float64Array.from(x),
    ys: Float64Array.from(y),
    trueAspect: true,
    signed: key !== 'w',
    values: end[key],
  }));
}

/** Of the centre, or of the node that moves most where the centre hardly does. */
function loadCurve(panel: Panel, { wavelets, polynomials, linear }: SolvedPanel): CurveBlock {
  const { w } = wavelets.end;
  const central = Math.abs(centreOf(w)) >= greatestSize(w) / 2;
  const node = central ? w.length >> 1 : w.indexOf(peakOf(w));
  const whole = panel.pressure || 1;
  const along = ({ steps }: Answer): { x: number[]; y: number[] } => ({
    x: [0, ...steps.map((step) => step.w[node])],
    y: [0, ...steps.map((_, k) => (whole * (k + 1)) / steps.length)],
  });
  // The linear line stops where it would squeeze the other curve against the axis.
  const share = Math.min(1, Math.abs((2 * w[node]) / linear.w[node]) || 1);
  return {
    kind: 'curve',
    title: 'Load against deflection',
    x: { label: central ? 'Deflection at the centre' : 'Greatest deflection', quantity: 'displacement' },
    y: panel.pressure
      ? { label: 'Pressure', quantity: 'pressure' }
      : { label: 'Load factor', quantity: 'number' },
    series: [
      { label: WAVELETS, ...along(wavelets) },
      ...(polynomials ? [{ label: POLYNOMIALS, ...along(polynomials), dots: true }] : []),
      { label: 'Linear theory', x: [0, share * linear.w[node]], y: [0, share * whole] },
    ],
  };
}

/** Along a line through the centre. */
function cutOf(solved: SolvedPanel, axis: 'x' | 'y', { key, label, quantity }: Shown): CurveBlock {
  const { x, y, wavelets, polynomials } = solved;
  const along = ({ end }: Answer): { x: number[]; y: number[] } => ({
    x: solved[axis],
    y: solved[axis].map(
      (_, k) => end[key][axis === 'x' ? k + (y.length >> 1) * x.length : (x.length >> 1) + k * x.length],
    ),
  });
  return {
    kind: 'curve',
    title: `${label} along ${axis}`,
    x: { label: `${axis}, through the centre`, quantity: 'length' },
    y: { label, quantity },
    series: [
      { label: WAVELETS, ...along(wavelets) },
      ...(polynomials ? [{ label: POLYNOMIALS, ...along(polynomials), dots: true }] : []),
    ],
  };
}

export function panelDeflection(model: Model, panel: Panel, context: AnalysisContext): Solution {
  const solved = solvePanel(panel, plateOf(model, panel), context);
  const { x, y, wavelets, polynomials, linear, last } = solved;
  const { end } = wavelets;
  warnOfTheory(panel, end, context);
  const [faceStressX, faceStressY] = faceStresses(panel, end);
  const shown = shownOf(panel);
  const figuresOf = (fields: Shown[], pick: (values: Float64Array) => number): Figure[] =>
    fields.map(({ key, label, quantity }) => ({ label, value: pick(end[key]), quantity }));
  const nodes = [...end.w.keys()];
  const blocks: Block[] = [
    {
      kind: 'figures',
      title: 'At the centre',
      figures: [
        ...figuresOf(
          shown.filter(({ key }) => key !== 'Mxy' && key !== 'stressXY'),
          centreOf,
        ),
        { label: 'Deflection by linear theory', value: centreOf(linear.w), quantity: 'displacement' },
        { label: 'Edges, in the plane', value: 'Free to pull in' },
      ],
    },
    {
      kind: 'figures',
      title: 'Greatest',
      figures: [
        ...figuresOf(
          shown.filter(({ quantity }) => quantity !== 'stress'),
          peakOf,
        ),
        { label: 'Stress σx on a face', value: faceStressX, quantity: 'stress' },
        { label: 'Stress σy on a face', value: faceStressY, quantity: 'stress' },
      ],
    },
    { kind: 'figures', title: POLYNOMIALS, figures: checkFigures(panel, solved, context) },
    {
      kind: 'figures',
      title: 'Solver',
      figures: [
        { label: 'Nodes', value: `${x.length} × ${y.length}` },
        { label: 'Control c₁', value: String(last.control) },
        { label: 'Restarts of the last step', value: last.residuals.length, quantity: 'count' },
      ],
    },
    ...mapsOf(panel, solved),
    loadCurve(panel, solved),
    cutOf(solved, 'x', SHOWN[0]),
    cutOf(solved, 'x', SHOWN[1]),
    cutOf(solved, 'y', SHOWN[2]),
    {
      kind: 'curve',
      title: 'Residual of the last step',
      x: { label: 'Restart', quantity: 'count' },
      y: { label: 'Relative residual', quantity: 'number', logarithmic: true, covers: [TOLERANCE] },
      series: [{ label: 'Residual', x: [...last.residuals.keys()], y: last.residuals }],
    },
    {
      kind: 'table',
      title: 'At the nodes',
      columns: [
        column('x', 'length', nodes, (node) => x[node % x.length]),
        column('y', 'length', nodes, (node) => y[Math.floor(node / x.length)]),
        ...shown.map(({ key, label, quantity }) => ({ label, quantity, values: end[key] })),
      ],
    },
  ];
  const study = {
    deflection: centreOf(end.w),
    momentX: centreOf(end.Mx),
    momentY: centreOf(end.My),
    stressX: centreOf(end.stressX),
    stressY: centreOf(end.stressY),
    greatestDeflection: peakOf(end.w),
    faceStressX,
    faceStressY,
    linearDeflection: centreOf(linear.w),
    ...(polynomials && { checkDeflection: centreOf(polynomials.end.w) }),
    control: last.control,
    restarts: last.residuals.length,
    x,
    y,
    w: [...end.w],
  };
  return { values: { study }, blocks };
}
