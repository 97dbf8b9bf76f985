/**
 * Divides a member finely enough for the waves that a mode can have in it. A wave's phase is its wave number
 * times the member's length. An element of length h whose strains have degree p − 1 overestimates the eigenvalue
 * of a wave by about (p! / (2p)!)² (kh)²ᵖ / (2p + 1): (kh)²/12 for a linear bar, (kh)⁴/720 for a cubic beam.
 */
import { LIMITS, pastLimit } from '../../../src-shared/limits.ts';
import { AnalysisFailure } from '../analyses/context.ts';
import type { Bar } from './bar.ts';
import { isOpenSection, polarRadiusSquared, rigiditiesOf } from './beamElement.ts';
import type { Bubbles } from './shapeFunctions.ts';
import type { StressPeaks } from './stress.ts';

export type Phases = Record<keyof Bubbles, number>;

export interface Division {
  /** The ends of the elements, from 0 to the member's length. */
  places: number[];
  bubbles: Bubbles;
}

export const isSameDivision = ({ places, bubbles }: Division, other: Division): boolean =>
  places.length === other.places.length &&
  bubbles.axial === other.bubbles.axial &&
  bubbles.twist === other.bubbles.twist &&
  bubbles.bending === other.bubbles.bending;

/** Of an eigenvalue, if all of the mode's energy were in this member. */
const ERROR = 1e-4;
const PHASE_PER_ELEMENT = 4;
/** Tension confines bending to the ends of a member, where it matters less the more confined it is. */
const MOST_TENSION_PHASE = 60;
/** A shorter element, as a fraction of the member, would cost more precision than it gains. */
const SHORTEST = 2e-3;

export const NO_PHASES: Phases = { axial: 0, twist: 0, bending: 0 };

export const combinePhases = (a: Phases, b: Phases, combine: (a: number, b: number) => number): Phases => ({
  axial: combine(a.axial, b.axial),
  twist: combine(a.twist, b.twist),
  bending: combine(a.bending, b.bending),
});

function errorOf(order: number, phase: number): number {
  let root = 1;
  for (let n = order + 1; n <= 2 * order; n++) root *= phase / n;
  return root ** 2 / (2 * order + 1);
}

/** The order of the plain element for each kind of wave. Its shear strain is constant. */
const plainOrders = ({ member }: Bar): Phases => ({ axial: 1, twist: 1, bending: member.shear ? 1 : 2 });

function bubblesFor(order: number, phase: number): number {
  let count = 0;
  while (errorOf(order + count, phase) > ERROR) count++;
  // Forces and masses that vary along the member add overtones to the wave.
  return phase > 1 ? count + 1 : count;
}

/** @throws AnalysisFailure if the members would have too many elements in all. */
export function checkElements(count: number): void {
  if (count <= LIMITS.elements) return;
  throw new AnalysisFailure(
    `The members would be divided into ${pastLimit(LIMITS.elements, 'elements')}. Give them fewer divisions, ask for fewer modes, or check the units of their sections and materials.`,
  );
}

/** Adds the far ends of equal elements. */
function addEvenly(places: number[], to: number, count: number): number[] {
  const from = places[places.length - 1];
  for (let i = 1; i <= count; i++) places.push(i === count ? to : from + ((to - from) * i) / count);
  return places;
}

/** @param kinks Where point loads or point masses act. */
export function divide(bar: Bar, phases: Phases, kinks: readonly number[]): Division {
  const { length, isBeam, member } = bar;
  // A bar stays straight, so it is never cut. It gains unknowns along its axis instead.
  if (member.divisions !== undefined) {
    return isBeam
      ? { places: addEvenly([0], length, member.divisions), bubbles: NO_PHASES }
      : { places: [0, length], bubbles: { ...NO_PHASES, axial: Math.min(member.divisions - 1, 100) } };
  }
  const count = isBeam
    ? Math.max(1, Math.ceil(Math.max(phases.axial, phases.twist, phases.bending) / PHASE_PER_ELEMENT))
    : 1;
  checkElements(count);
  const bubbles = combinePhases(plainOrders(bar), phases, (order, phase) => bubblesFor(order, phase / count));
  const cuts =
    isBeam && bubbles.axial + bubbles.twist + bubbles.bending > 0 ? kinks.toSorted((a, b) => a - b) : [];
  const places = [0];
  for (const to of [...cuts.filter((x) => x < (1 - SHORTEST) * length), length]) {
    const from = places[places.length - 1];
    if (to - from >= SHORTEST * length || to === length)
      addEvenly(places, to, Math.ceil((count * (to - from)) / length - 1e-9));
  }
  return { places, bubbles };
}

/** The error to expect from the division that the user gave. */
export function errorOfGiven(bar: Bar, phases: Phases): number {
  const { divisions } = bar.member;
  if (divisions === undefined) return 0;
  if (!bar.isBeam) return errorOf(divisions, phases.axial);
  // Shear strain holds little of a beam's energy, so the plain element is judged as a cubic.
  return Math.max(
    errorOf(1, Math.max(phases.axial, phases.twist) / divisions),
    errorOf(2, phases.bending / divisions),
  );
}

function weakest(...rigidities: number[]): number {
  return Math.min(...rigidities.map((rigidity) => rigidity || Infinity));
}

/** The waves of free vibration at ω², with this much mass a length, the member's own included. */
export function vibrationPhases(bar: Bar, omegaSquared: number, massPerLength: number): Phases {
  const rigidities = rigiditiesOf(bar);
  const [EA, GAy, GAz, GJ, EIy, EIz] = rigidities;
  const inertia = omegaSquared * massPerLength;
  const turning = omegaSquared * bar.rigidity.massPerLength() * polarRadiusSquared(rigidities);
  const sheared = bar.member.shear && bar.isBeam ? inertia / weakest(GAy, GAz) + inertia / EA : 0;
  return {
    axial: bar.length * Math.sqrt(inertia / EA),
    twist: bar.length * Math.sqrt(turning / weakest(GJ)),
    bending: bar.length * Math.sqrt(Math.sqrt(inertia / weakest(EIy, EIz)) + sheared),
  };
}

/** The share of a beam's torsional stiffness that this compression would take away if it could not warp. */
export function twistSoftening(bar: Bar, compression: number): number {
  const rigidities = rigiditiesOf(bar);
  return (compression * polarRadiusSquared(rigidities)) / weakest(rigidities[3]);
}

/** The waves of flexural, lateral-torsional and torsional buckling under `factor` times these forces. */
export function stressPhases(bar: Bar, peaks: StressPeaks, factor: number): Phases {
  const [, GAy, GAz, GJ, EIy, EIz] = rigiditiesOf(bar);
  const EI = weakest(EIy, EIz);
  const compression = factor * peaks.compression;
  const left = (taken: number): number => Math.max(0.1, 1 - taken);
  const softening = isOpenSection(bar) ? 0 : twistSoftening(bar, compression);
  const column = bar.length * Math.sqrt(compression / EI / left(compression / weakest(GAy, GAz)));
  const tie = Math.min(MOST_TENSION_PHASE, bar.length * Math.sqrt((factor * peaks.tension) / EI));
  const tipping = (bar.length * factor * peaks.moment) / Math.sqrt(EI * weakest(GJ) * left(softening));
  const bending = Math.max(Math.hypot(column, tipping) + (bar.length * factor * peaks.torque) / EI, tie);
  const twist = errorOf(1, tipping) > ERROR ? bending : tipping;
  return { axial: 0, twist: softening > 0.5 ? Math.max(twist, PHASE_PER_ELEMENT) : twist, bending };
}
