/** The virtual work of the sections of a spectral element, as forces and moments on its nodes, and its derivative. */
import { toGlobal, toLocal } from '../../../../src-shared/geometry/memberAxes.ts';
import { add, cross, subtract, vectorAt, type Vector } from '../../../../src-shared/geometry/vector.ts';
import { variationOf, weighted, type Field, type Slice, type Variation } from './field.ts';
import { forceChangeOf, type SectionLaw } from './sectionLaw.ts';
import { changeOf, opposite, spinCurvatureOf, spinOf, spinRateOf } from './wienerMilenkovic.ts';

/** The state of a section at a Gauss point. */
export interface Stressed {
  slice: Slice;
  /** The length that it stands for. */
  weight: number;
  /** Less those that it would have if it were free. */
  strains: number[];
  /** In global axes. */
  force: Vector;
  moment: Vector;
}

/** What a section's forces do work on: δx′, the spin of the whole element, δc and δc′. */
interface Work {
  tangent: Vector;
  spin: Vector;
  parameters: Vector;
  parameterRate: Vector;
}

/** `lever` is n × x′. */
function workOf({ parameters, parameterRate }: Slice, force: Vector, moment: Vector, lever: Vector): Work {
  const c = opposite(parameters);
  return {
    tangent: force,
    spin: lever,
    parameters: add(spinOf(c, lever), spinRateOf(c, opposite(parameterRate), moment)),
    parameterRate: spinOf(c, moment),
  };
}

function workChangeOf(law: SectionLaw, { slice, strains, force, moment }: Stressed, by: Variation): Work {
  const { axes, tangent } = slice;
  const strained = [
    ...toLocal(axes, add(by.tangent, cross(tangent, by.spin))),
    ...toLocal(axes, by.spinRate),
  ];
  const change = forceChangeOf(law, strains, strained);
  const moreForce = add(cross(by.spin, force), toGlobal(axes, vectorAt(change, 0)));
  const moreMoment = add(cross(by.spin, moment), toGlobal(axes, vectorAt(change, 1)));
  const work = workOf(slice, moreForce, moreMoment, add(cross(force, by.tangent), cross(moreForce, tangent)));
  // A move changes no parameter.
  if (by.parameters.every((value) => value === 0) && by.parameterRate.every((value) => value === 0))
    return work;
  const [c, rate, shift, rateShift] = [
    slice.parameters,
    slice.parameterRate,
    by.parameters,
    by.parameterRate,
  ].map(opposite);
  const turning = add(spinRateOf(c, shift, cross(force, tangent)), spinRateOf(c, rateShift, moment));
  work.parameters = add(add(work.parameters, turning), spinCurvatureOf(c, rate, shift, moment));
  work.parameterRate = add(work.parameterRate, spinRateOf(c, shift, moment));
  return work;
}

/** Integrates the work of the sections into six values a node. `more` does further work on each node's δc. */
function onNodes(
  field: Field,
  sections: readonly Stressed[],
  works: readonly Work[],
  more?: readonly Vector[],
): Float64Array {
  const values = new Float64Array(6 * field.parameters.length);
  let first = weighted(
    sections.map(({ weight }) => weight),
    works.map(({ spin }) => spin),
  );
  for (let point = 0; point < sections.length; point++) {
    const { weight, slice } = sections[point];
    const { tangent, parameters, parameterRate } = works[point];
    for (let node = 0; node < field.parameters.length; node++) {
      const value = weight * slice.shapes.values[node];
      const slope = weight * slice.shapes.slopes[node];
      for (let k = 0; k < 3; k++) {
        values[6 * node + k] += slope * tangent[k];
        values[6 * node + 3 + k] += value * parameters[k] + slope * parameterRate[k];
      }
    }
  }
  // The parameters are relative to the first node, which takes the opposite moments.
  for (let node = 1; node < field.parameters.length; node++) {
    const onParameters = vectorAt(values, 2 * node + 1);
    const moment = changeOf(
      opposite(field.parameters[node]),
      more ? add(onParameters, more[node]) : onParameters,
    );
    for (let k = 0; k < 3; k++) values[6 * node + 3 + k] = moment[k];
    first = subtract(first, moment);
  }
  values.set(first, 3);
  return values;
}

export function actionsFrom(field: Field, sections: readonly Stressed[]): Float64Array {
  const works = sections.map(({ slice, force, moment }) =>
    workOf(slice, force, moment, cross(force, slice.tangent)),
  );
  return onNodes(field, sections, works).map((value) => -value);
}

/** Row after row. */
export function tangentFrom(field: Field, sections: readonly Stressed[], law: SectionLaw): Float64Array {
  const actions = actionsFrom(field, sections);
  const motions = field.motions();
  const matrix = new Float64Array(motions.length ** 2);
  motions.forEach((motion, column) => {
    const changes = sections.map((section) => workChangeOf(law, section, variationOf(section.slice, motion)));
    // The factor H⁻ᵀ of each node's moment changes too.
    const turning = field.parameters.map((c, node) =>
      spinRateOf(opposite(c), opposite(motion.whole[node]), vectorAt(actions, 2 * node + 1)),
    );
    onNodes(field, sections, changes, turning).forEach(
      (value, row) => (matrix[row * motions.length + column] = value),
    );
  });
  return matrix;
}
