/** What a check rests on, and what it leaves out. Both are printed with every result. */
import { isAreaLoad } from '../../../src-shared/model/areaLoads.ts';
import { CATEGORIES, DURATIONS, type Duration } from '../../../src-shared/model/categories.ts';
import { durationOf, psiOf, rulesOf } from '../../../src-shared/model/combinations.ts';
import { byId, type Model } from '../../../src-shared/model/model.ts';
import type { Block, TableBlock } from '../../../src-shared/results/blocks.ts';
import { gatherLoads } from '../frame/loading.ts';
import { column } from '../results/tables.ts';
import { areaForces } from './areaLoads.ts';
import type { Checked } from './checked.ts';
import { LEAN } from './restraints.ts';
import { swayLimit } from './stability.ts';
import { kdefOf, kmodOf } from './strength.ts';
import { brief } from './workings.ts';

export type Statement = [label: string, text: string];

function listed(ids: readonly string[]): string {
  const more = ids.length > 3 ? ` and ${ids.length - 3} more` : '';
  return (
    ids
      .slice(0, 3)
      .map((id) => `"${id}"`)
      .join(', ') + more
  );
}

export function relaxationOf({ options, setting }: Checked): string {
  const rule = options.forming.remaining === undefined ? '1/(1 + kdef)' : 'as given';
  return `${brief(100 * setting.forming.remaining)} % of the forming stress remains in the long term: ${rule}`;
}

/** The load cases that are in some ultimate combination. */
function casesIn(model: Model, { ultimates }: Checked): Model['loadCases'] {
  const used = new Set(ultimates.flatMap(({ terms }) => terms.flatMap(([id, factor]) => (factor ? id : []))));
  return model.loadCases.filter(({ id }) => used.has(id));
}

/** The timber bars that carry axial force alone, but are given a load across them. */
function bentTrusses(model: Model, checked: Checked): string[] {
  const { frame, setting } = checked;
  const pinned = frame.bars.filter(({ isBeam }, k) => !isBeam && setting.subjects.bars[k]);
  const ids = new Set(pinned.map(({ member }) => member.id));
  const isAcross = (force: readonly number[]): boolean =>
    Math.hypot(force[1], force[2]) > 1e-6 * Math.abs(force[0]);
  const bent = casesIn(model, checked).flatMap(({ id, loads }) => {
    const own = loads.filter(
      (load) => (load.type === 'point' || load.type === 'distributed') && ids.has(load.member),
    );
    const { members } = gatherLoads(
      frame,
      own.map((load) => ({ load, factor: 1, loadCase: id })),
      () => {},
    );
    return [...members].flatMap(([{ member }, { points, spans }]) =>
      points.some(({ action }) => isAcross(action)) ||
      spans.some(({ start, end }) => [start, end].some(isAcross))
        ? member.id
        : [],
    );
  });
  return [...new Set(bent)];
}

/** Checks that this model needs and did not get. */
export function gapsOf(model: Model, checked: Checked): Statement[] {
  const { setting, gaps, options, ultimates, frame } = checked;
  const unheld = new Set(ultimates.flatMap(({ answer }) => answer.unheld ?? []));
  const unclassed = model.loadCases.filter(
    ({ category, loads, time }) => !category && !time && loads.length > 0,
  );
  const lacking: [ids: string[], why: string][] = [
    ...setting.subjects.unchecked.map(([reason, ids]): [string[], string] => [ids, `${reason}.`]),
    [[...model.panels, ...model.solids].map(({ id }) => id), 'Panels and solids have no check.'],
    [
      [...unheld].map((bar) => frame.bars[bar].member.id),
      'A plane frame does not show what holds them sideways. Give their buckling lengths out of the plane, and their lateral ones.',
    ],
    [
      bentTrusses(model, checked),
      'Loads across a truss bar do not bend it. Make it a beam with released ends.',
    ],
    [
      options.loads ? [] : unclassed.map(({ id }) => id),
      'A load case without a category is in no combination.',
    ],
  ];
  return [
    ...lacking.flatMap(([ids, why]): Statement[] => (ids.length > 0 ? [[listed(ids), why]] : [])),
    ...gaps,
  ];
}

/** A modulus may exceed that of its class by this factor, as a rounded one does. */
const ROUNDED = 1.05;

/** Inputs that disagree with each other, on the unsafe side. */
export function inputWarnings(model: Model, { frame, setting, options }: Checked): string[] {
  const stiff = frame.bars.flatMap(({ rigidity: { material } }, k) => {
    const timber = setting.subjects.bars[k]?.resistance.timber;
    if (!timber || material.E <= ROUNDED * timber.E) return [];
    return `Material "${material.id}" has E = ${brief(material.E / 1e6)} N/mm², but its class has ${brief(timber.E / 1e6)}. Deflections and buckling factors use the first.`;
  });
  const green = frame.shell && byId(model.gridShells, frame.shell.id).green;
  const dry = green && !options.wet && options.factors.kdef === undefined;
  return [
    ...new Set(stiff),
    ...(dry ? ['The laths are green, and creep more if they dry under load. For that, set "wet".'] : []),
  ];
}

/** A lath's bar below this share of a typical one is a stub. */
const STUB = 0.25;

/** Two anchors close to one joint clamp it, and the couple between them shears their stubs. */
export function stubWarnings({ frame, surveyor }: Checked): string[] {
  const stubs = [...surveyor.findings.values()]
    .flat()
    .flatMap((one) => (one?.check === 'shear' && one.state && one.ratio > 1 ? frame.bars[one.bar] : []))
    .filter(({ length }) => length < STUB * frame.typicalLength);
  const ids = [...new Set(stubs.map(({ member }) => member.id))];
  const cause =
    'Anchors so near to a joint clamp it. Give the shell a "shortestEnd", or move its origin or its cut.';
  return ids.length > 0 ? [`Shear fails in the short bars ${listed(ids)}. ${cause}`] : [];
}

/** What lies beyond this check in any model of its kind. */
export function limitsOf(model: Model, checked: Checked): Statement[] {
  const { frame, erected, built, setting, options } = checked;
  const loads = casesIn(model, checked).flatMap((one) => one.loads);
  const design = built && byId(model.gridShells, built.id);
  const omitted = options.loads ? [] : rulesOf(model).omit;
  const statements: (Statement | false)[] = [
    ['Connections', 'The strength of bolts, blocks, splices and anchors, and stress across the grain.'],
    ['Other', 'Fire, vibration, sway limits, and the effect of creep on ultimate stability.'],
    frame.shell !== undefined &&
      !erected && ['Steps of erection', 'No stage of erection comes before this check.'],
    built?.added.some(({ role }) => role === 'edgeBeam') === true && [
      'Bending of edge beams into place',
      'They count as cut or laminated to their shape.',
    ],
    built !== undefined &&
      !setting.subjects.bars[0]?.resistance.net && [
        'Net section of the laths',
        'The shell has no bolt hole, so its joints count as clamped plates that take no wood away.',
      ],
    design?.green !== undefined &&
      built?.green === false && [
        'The shell while it is green',
        'Loads are put on the dried shell, which is stiffer and stronger.',
      ],
    !loads.some(({ type }) => type === 'selfWeight') && ['Self weight', 'No load case holds it as such.'],
    loads.some(({ type }) => type === 'snow') && [
      'Snow in valleys',
      'Snow that slides or drifts into a valley is not added.',
    ],
    omitted.length > 0 && [
      'Combinations left out',
      `${omitted.map(({ cases, factors }) => cases.map((id, k) => (factors ? `${factors[k]} ${id}` : id)).join(' with ')).join('; ')}.`,
    ],
  ];
  return statements.filter((one) => one !== false);
}

export function assumptionsOf(model: Model, checked: Checked): Statement[] {
  const { options, setting, frame, stiffening, span, trials, services } = checked;
  const rules = rulesOf(model);
  const kmods = (Object.keys(DURATIONS) as Duration[]).map((duration) => kmodOf(options, duration));
  const assumed = setting.subjects.assumed.map((bar) => frame.bars[bar].member.id);
  const size = trials.find((one) => one.size !== undefined)?.size;
  const further = trials.filter((one) => one.size === undefined);
  const { instantaneous, final } = options.deflection;
  const statements: (Statement | false)[] = [
    ['Timber', 'EN 1995-1-1:2004 with A1 and A2; classes of EN 338:2016 and EN 14080:2013'],
    ['Actions', 'EN 1990:2002, Annex A1; snow to EN 1991-1-3:2003; wind to EN 1991-1-4:2005'],
    [
      'Ultimate combinations',
      options.loads
        ? 'Your own'
        : `${rules.expression === '6.10' ? '(6.10)' : `(6.10a) and (6.10b), ξ = ${rules.xi}`}; γG = ${rules.gammaG} or ${rules.gammaGinf}${rules.favourable === 'wind' ? ' where wind leads' : ''}; γQ = ${rules.gammaQ}`,
    ],
    [
      'Service class',
      `${options.serviceClass}; kdef = ${brief(kdefOf(options))}${options.wet ? ', drying under load' : ''}`,
    ],
    ['kmod', `${kmods.join(', ')}, from permanent to instantaneous`],
    ['km, kcr', `0.7 for a rectangle and 1 for a circle; ${options.factors.kcr}`],
    [
      'Forces',
      setting.linear
        ? 'Linear statics'
        : `Nonlinear statics, at the mean stiffness over γM = ${setting.gammaM}`,
    ],
    frame.shell !== undefined && ['Relaxation, assumed', relaxationOf(checked)],
    frame.shell !== undefined && [
      'Forming stress, assumed',
      `Load factor ${options.forming.factor}; kmod = ${setting.forming.kmod} or more while unrelaxed${stiffening > 1 ? `; raised by ${brief(stiffening)} to E0,mean` : ''}`,
    ],
    setting.bent.size > 0 && [
      'Third laths, assumed',
      'Bent from straight through their joints. They have that stress, but do not push on the shell with it',
    ],
    model.loadCases.some(({ loads }) => loads.some(isAreaLoad)) && [
      'The skin, assumed',
      setting.onBars
        ? 'It rests on all sides of each cell, and bends those bars between their joints'
        : 'It rests on the joints alone',
    ],
    assumed.length > 0 && [
      'Buckling lengths, assumed',
      `Between the nodes that hold them, for ${listed(assumed)}`,
    ],
    services.length > 0 && [
      'Deflection limits',
      `l/${instantaneous} at once and l/${final} in the end${span > 0 ? `; the whole spans ${brief(span)} m` : ''}`,
    ],
    size !== undefined && [
      'Imperfection, assumed',
      `The lowest buckling mode, at ±${brief(Math.abs(size) * 1e3)} mm`,
    ],
    further.length > 0 && [
      'Sway',
      `For the lengths that were assumed, each combination with a buckling factor below ${swayLimit(checked)} is also solved with imperfections${further.some(({ name }) => name.startsWith('leaning')) ? `, among them a lean of ${LEAN} each way` : ''}`,
    ],
  ];
  return statements.filter((one) => one !== false);
}

function timberTable({ setting }: Checked): TableBlock {
  const all = setting.subjects.bars.flatMap((one) => one?.resistance.timber ?? []);
  const timbers = [...new Map(all.map((timber) => [timber.name, timber])).values()];
  const symbols = { fmk: 'fm,k', ft0k: 'ft,0,k', fc0k: 'fc,0,k', fvk: 'fv,k' } as const;
  return {
    kind: 'table',
    title: 'Strengths',
    essential: true,
    columns: [
      { label: 'Material', values: timbers.map(({ name }) => name) },
      ...(['fmk', 'ft0k', 'fc0k', 'fvk'] as const).map((key) =>
        column(symbols[key], 'stress', timbers, (one) => one[key]),
      ),
      column('E0,05', 'stress', timbers, ({ E05 }) => E05),
      column('G0,05', 'stress', timbers, ({ G05 }) => G05),
      column('γM', 'number', timbers, ({ gammaM }) => gammaM),
    ],
  };
}

/** With the sum of its area loads, to compare with one's own. */
function caseTable(model: Model, checked: Checked): TableBlock {
  const [{ frame }, cases] = [checked, casesIn(model, checked)];
  const shared = cases.map(({ id, loads }) =>
    loads.filter(isAreaLoad).map((load) => areaForces(frame, load, id)),
  );
  const sum = (row: number, axis: number): number =>
    shared[row].reduce(
      (total, { forces }) => forces.reduce((so, force, k) => (k % 3 === axis ? so + force : so), total),
      0,
    );
  const areaColumns = [
    column('Skin', 'area', shared, (own) => own[0]?.area ?? NaN),
    ...[0, 1, 2].map((axis) =>
      column(`On it, F${'xyz'[axis]}`, 'force', shared, (own, row) =>
        own.length > 0 ? sum(row, axis) : NaN,
      ),
    ),
  ];
  return {
    kind: 'table',
    title: 'Actions',
    essential: true,
    columns: [
      { label: 'Load case', values: cases.map(({ id }) => id) },
      {
        label: 'Category',
        values: cases.map(({ category }) => (category ? CATEGORIES[category].label : '')),
      },
      { label: 'Duration', values: cases.map((one) => DURATIONS[durationOf(one)]) },
      {
        label: 'ψ0, ψ1, ψ2',
        values: cases.map((one) =>
          (one.category ?? 'permanent') === 'permanent' ? '' : psiOf(one).join(', '),
        ),
      },
      ...(shared.some(({ length }) => length > 0) ? areaColumns : []),
    ],
  };
}

export const basisTables = (model: Model, checked: Checked): Block[] => [
  caseTable(model, checked),
  timberTable(checked),
];
