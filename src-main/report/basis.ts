/** What the numbers rest on: assumptions, conventions, codes and factors. */
import { categoryNamed, combinationRules, DURATIONS, SITUATIONS } from '../../src-shared/model/categories.ts';
import type { Situation } from '../../src-shared/model/categories.ts';
import { CombinationError, durationOf, generateCombinations } from '../../src-shared/model/combinations.ts';
import { psiOf, rulesOf } from '../../src-shared/model/combinations.ts';
import { GRAVITY, type Model } from '../../src-shared/model/model.ts';
import { isStudy } from '../../src-shared/model/studies.ts';
import type { Outcome } from '../../src-shared/results/results.ts';
import { toShown, unitOf, type Quantity } from '../../src-shared/units/quantities.ts';
import { plainNumber } from '../../src-shared/drawing/ticks.ts';
import { paragraph, type Part } from './document.ts';
import { itemTable } from './inputs.ts';

type Statement = [subject: string, text: string];

const table = (title: string, rows: (Statement | false)[]): Part => ({
  kind: 'table',
  title,
  widest: [95],
  rows: rows.filter((row) => row !== false),
});

const UNITS: [string, Quantity][] = [
  ['Lengths', 'length'],
  ['sections', 'sectionLength'],
  ['displacements', 'displacement'],
  ['rotations', 'rotation'],
  ['forces', 'force'],
  ['moments', 'moment'],
  ['stresses', 'stress'],
];

const isStructure = (model: Model): boolean => model.nodes.length + model.gridShells.length > 0;

function conventions(model: Model): Part {
  const gravity = `${plainNumber(toShown(GRAVITY, 'acceleration'), 6)} ${unitOf('acceleration').symbol}`;
  const drawn = isStructure(model);
  return table('Conventions', [
    [
      'Units',
      `${UNITS.map(([name, quantity]) => `${name} in ${unitOf(quantity).symbol}`).join(', ')}. Formulas and their parameters are in SI units.`,
    ],
    ['Global axes', `Right-handed, with Z up. Gravity is ${gravity} along −Z.`],
    drawn && [
      'Member axes',
      'x runs from the first node to the second, z is the part of “up” that is normal to x, and y = z × x. Up is global Z unless it is given, and global X for a vertical member. A lath’s z is the normal of its shell.',
    ],
    drawn && ['Sections', 'A rectangle has b along y and h along z, so Iy = b h³/12.'],
    drawn && [
      'Member forces',
      'N, Vy, Vz, T, My and Mz are what the part beyond a cut exerts on the part before it, in member axes. Tension is positive. Moments are drawn on the tension side.',
    ],
    drawn && ['Reactions', 'What supports and springs exert on the structure, in global axes.'],
    drawn && [
      'Displacements',
      'From the model as drawn; for a joint of a grid shell, from the formed shape.',
    ],
    drawn && [
      'Equilibrium',
      'Loads and reactions are summed apart, and the size of each resultant force is printed. “Out of balance” is their relative misfit, moments included.',
    ],
  ]);
}

function assumptions(model: Model): Part {
  const [members, shells] = [model.members.length > 0, model.gridShells.length > 0];
  return table('Assumptions', [
    ['Methods', 'Each analysis states its own method and settings at the head of its chapter.'],
    [
      'Design codes',
      'Only a result that gives a utilisation is a check to a code. The others carry no verdict.',
    ],
    (members || shells) && [
      'Members',
      'Sections stay plane and warping is ignored. Materials are linear elastic unless the model gives another law. Shear deformation counts only where a member asks for it.',
    ],
    members && [
      'Joints',
      'Beams are joined rigidly at their nodes, but for the releases and springs listed.',
    ],
    model.plane !== undefined && [
      'Plane frame',
      'Every node is held in uy, rx and rz, so nothing leaves the plane.',
    ],
    model.analyses.some((item) => 'after' in item && item.after !== undefined) && [
      'Stages',
      'An analysis that comes after another starts from its end state, with its stresses. Its load is the whole load at its end, so what it leaves out is taken off again.',
    ],
    model.loadCases.length > 0 && ['Self weight', 'It acts only where a load case lists it.'],
    model.analyses.some(isStudy) && [
      'Studies',
      'A study has a discretisation of its own. The supports and loads of the model play no part in it.',
    ],
  ]);
}

/** Those that some analysis solves. A check lists its own. */
function generatedTables(model: Model): Part[] {
  const used = model.analyses.flatMap((item) => ('combinations' in item && item.combinations) || []);
  return [...new Set<Situation>(used)].map((situation) => {
    try {
      return {
        kind: 'table',
        title: `Generated combinations: ${SITUATIONS[situation].toLowerCase()}`,
        headings: ['Combination', 'Expression', 'Duration', 'Solved'],
        rows: generateCombinations(model, situation).map(({ id, expression, duration, omitted }) => [
          id,
          expression,
          DURATIONS[duration],
          omitted ? 'Left out' : 'Yes',
        ]),
      };
    } catch (error) {
      if (error instanceof CombinationError) return paragraph(error.message, 'warning');
      throw error;
    }
  });
}

function factors(model: Model): Part[] {
  const classed = model.loadCases.flatMap((one) => (one.category ? { ...one, category: one.category } : []));
  if (classed.length === 0) return [];
  return [
    itemTable('Factors for combinations to EN 1990:2002, Annex A1', combinationRules, rulesOf(model)),
    {
      kind: 'table',
      title: 'Classes of the load cases',
      headings: ['Load case', 'Category', 'Duration', 'ψ0', 'ψ1', 'ψ2'],
      numeric: [false, false, false, true, true, true],
      rows: classed.map((one) => [
        one.id,
        categoryNamed(one.category).label,
        DURATIONS[durationOf(one)],
        ...psiOf(one).map((psi) => (one.category === 'permanent' ? '' : String(psi))),
      ]),
    },
    ...generatedTables(model),
  ];
}

export function basisParts(model: Model, outcomes: ReadonlyMap<string, Outcome>): Part[] {
  const codes = [...outcomes].flatMap(([id, { blocks }]) =>
    blocks.flatMap((block) =>
      block.kind === 'figures' && block.basis
        ? table(
            `${block.title}: ${id}`,
            block.figures.map(({ label, value }) => [label, String(value)]),
          )
        : [],
    ),
  );
  return [assumptions(model), conventions(model), ...factors(model), ...codes];
}
