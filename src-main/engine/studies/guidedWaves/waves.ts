/** From the user's study to the problem that is solved, refusing what cannot be. */
import { courseOf } from '../../../../src-shared/model/course.ts';
import type { Model } from '../../../../src-shared/model/model.ts';
import type { StudyOf } from '../../../../src-shared/model/studies.ts';
import { formatQuantity } from '../../../../src-shared/units/quantities.ts';
import { AnalysisFailure, type AnalysisContext } from '../../analyses/context.ts';
import { depthOf, SHORTEST_IN_A_ROD, tooShort } from '../../waves/shortWaves.ts';
import { studiedBeam, type StudiedBeam } from '../studiedBeam.ts';
import type { Waves } from './accuracy.ts';
import { groupSpeedAt, theoryOf, wavenumberAt } from './theories.ts';

export type WaveStudy = StudyOf<'guidedWaves'>;

export interface Described extends Waves {
  beam: StudiedBeam;
  sensors: number[];
  /** At the signal's frequency. */
  branches: { name: string; wavenumber: number; groupSpeed: number }[];
}

const PLATE: StudiedBeam = {
  length: 6,
  material: { id: 'Aluminium', E: 70e9, G: 26.9e9, poisson: 0.34, density: 2700 },
  section: { id: '1000 × 60 mm', shape: 'rectangle', b: 1, h: 0.06 },
};

function requireOnMember(what: string, x: number, length: number): void {
  if (x > length * (1 + 1e-9))
    throw new AnalysisFailure(
      `${what} ${formatQuantity(x, 'length')}, and the member is only ${formatQuantity(length, 'length')} long.`,
    );
}

/** A spread that would pass an end is moved in. */
function loadedOf({ forceAt: at, spread = 0 }: WaveStudy, length: number): [number, number] {
  requireOnMember('The force acts at', at ?? length, length);
  requireOnMember('The force is spread over', spread, length);
  const from = Math.max(0, Math.min((at ?? length) - spread / 2, length - spread));
  return [from, Math.min(length, from + spread)];
}

export function wavesOf(model: Model, study: WaveStudy, context: AnalysisContext): Described {
  if (study.theory.type === 'strip' && study.theory.plies) {
    if (study.material !== undefined)
      throw new AnalysisFailure('The plies take the place of the material. Remove one or the other.');
    if (study.section !== undefined && study.theory.width !== undefined)
      throw new AnalysisFailure(
        'The plies and the width take the place of the section. Remove it, or the width.',
      );
  }
  const beam = studiedBeam(model, study, PLATE);
  const { length } = beam;
  const theory = theoryOf(study.theory, beam, context);
  const { frequency, cycles, start } = study.signal;
  const omega = 2 * Math.PI * frequency;
  const branches = theory.waves.map((name, branch) => {
    const wavenumber = wavenumberAt(theory, branch, omega);
    return { name, wavenumber, groupSpeed: groupSpeedAt(theory, branch, wavenumber) };
  });
  const isRod = study.theory.type === 'rod';
  const plies = study.theory.type === 'strip' ? study.theory.plies : undefined;
  const depth =
    plies?.reduce((sum, { thickness }) => sum + thickness, 0) ??
    depthOf(beam.section, isRod ? 'weaker' : 'y');
  const wavelength = (2 * Math.PI) / branches[0].wavenumber;
  if (wavelength < (isRod ? SHORTEST_IN_A_ROD : 1) * depth)
    context.warn(tooShort('the member', wavelength, depth));
  const fastest = Math.max(...branches.map(({ groupSpeed }) => groupSpeed));
  const duration = study.duration ?? start + cycles / frequency / 2 + (0.75 * length) / fastest;
  if (duration <= start)
    throw new AnalysisFailure(
      `The signal starts at ${formatQuantity(start, 'shortTime')}, when the study is over. Use a longer duration.`,
    );

  const sensors = study.sensors ?? [length / 2, 0.75 * length];
  for (const x of sensors) requireOnMember('A sensor is at', x, length);
  const loaded = loadedOf(study, length);
  const pinHolds = theory.load.every((share, field) => share === 0 || theory.pinned.includes(field));
  const holds = (end: WaveStudy['end']): boolean => end === 'clamped' || (end === 'pinned' && pinHolds);
  if ((loaded[1] === 0 && holds(study.start)) || (loaded[0] === length && holds(study.end)))
    throw new AnalysisFailure(
      'The force acts on a support, so nothing moves. Move the force, or free that end.',
    );

  const signal = courseOf(study.signal, {});
  // The main lobe of a windowed burst reaches 2/cycles to either side of its frequency.
  const shortest = (2 * Math.PI) / wavenumberAt(theory, 0, omega * (1 + 2 / cycles));
  const force = (time: number): number => study.force * signal.at(time);
  return {
    beam,
    length,
    theory,
    ends: [study.start, study.end],
    loaded,
    force,
    duration,
    omega,
    shortest,
    sensors,
    branches,
  };
}
