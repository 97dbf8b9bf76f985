/** Stress waves in a disc that is suddenly spun, beside the steady closed form. */
import type { Model } from '../../../../src-shared/model/model.ts';
import type { StudyOf } from '../../../../src-shared/model/studies.ts';
import type { Block, Figure } from '../../../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../../../src-shared/units/quantities.ts';
import { AnalysisFailure, type AnalysisContext, type Solution } from '../../analyses/context.ts';
import { amplitudeSpectrum, peakFrequency } from '../../numerics/spectrum.ts';
import { column } from '../../results/tables.ts';
import { outlineOf, peakOf, picked } from '../histories.ts';
import { rounded, roundedDown } from '../inputs.ts';
import { contours, meanCurve, meansAround, placeOf, sensorCurves } from './charts.ts';
import { breathingFrequency, steadyStress } from './closedForm.ts';
import { discOf, steppingOf, wearInStep, type Disc } from './disc.ts';
import { record, type Recording } from './record.ts';

type Study = StudyOf<'spunDisc'>;

const PERIODS = 9;
/** With fewer, a window does not part the mean from the ringing. */
const LEAST_PERIODS = 4;
/** The values that the frames of one animation may hold. */
const ANIMATED = 3e5;
const COARSE = 0.03;

/** The nearest point of the grid to each. */
function sensorsOf({ ring: { a, b }, around, across }: Disc, { sensors }: Study): number[] {
  return (sensors ?? [a, (a + b) / 2, b].map((radius) => ({ radius, angle: 0 }))).map(
    ({ radius = a, angle }, k) => {
      if (radius < a * (1 - 1e-9) || radius > b * (1 + 1e-9))
        throw new AnalysisFailure(
          `Sensor ${k + 1} is not on the disc. Give it a radius from ${a} to ${b} m.`,
        );
      const i = Math.round((around * angle) / (2 * Math.PI)) % around;
      return ((i + around) % around) + around * Math.round(((across - 1) * (radius - a)) / (b - a));
    },
  );
}

const ringingOf = ({ time, sensors }: Recording, sensor: number): number | undefined =>
  peakFrequency(amplitudeSpectrum(sensors[sensor].hoop, time[1]));

function warnOfImbalance({ media, x, y, ring }: Disc, { warn }: AnalysisContext): void {
  const [alongX, alongY, mass] = [(n: number) => x[n], (n: number) => y[n], () => ring.b].map((arm) =>
    media.reduce((sum, { density }, n) => sum + density * Math.hypot(x[n], y[n]) * arm(n), 0),
  );
  if (Math.hypot(alongX, alongY) > 1e-6 * mass)
    warn(
      'The regions put the disc out of balance. It has no hub, so the stresses leave out what a bearing would add.',
    );
}

export function spunDisc(model: Model, study: Study, context: AnalysisContext): Solution {
  const { warn } = context;
  const disc = discOf(model, study);
  const { ring, radii } = disc;
  const sensors = sensorsOf(disc, study);
  const breathing = breathingFrequency(ring);
  if (study.spinFrequency > breathing / 4) {
    throw new AnalysisFailure(
      `A spin of ${study.spinFrequency} rev/s would stretch the disc beyond small strain, since it rings at ${rounded(breathing)} Hz. Use ${roundedDown(breathing / 20)} rev/s or less.`,
    );
  }
  const duration = study.duration ?? PERIODS / breathing;
  const stepping = steppingOf(disc, study, duration);
  const { spin, step, steps, limit, dissipation } = stepping;
  const periods = duration * breathing;
  const frames = Math.max(12, Math.min(120, ANIMATED / disc.x.length));
  const plan = { steps, samples: Math.max(500, 80 * periods), frames, sensors };
  const run = (body: Disc, stage: string): Recording =>
    record(body, stepping, plan, (fraction) => context.onProgress({ stage, fraction }));
  const found = run(disc, 'Stepping in time');
  const damaged = study.regions.length > 0;
  const sound = damaged ? run({ ...disc, media: disc.media.map(() => ring) }, 'Without damage') : undefined;

  // Coriolis force slows the disc as it grows, which stiffens its breathing as 4Ω² would.
  const stiffening = study.coriolis ? 1 + ((2 * study.spinFrequency) / breathing) ** 2 : 1;
  const steady = steadyStress(ring, spin, ring.a).hoop;
  const settled = periods >= LEAST_PERIODS;
  const error = Math.abs((stiffening * (sound ?? found).mean.hoop[0]) / steady - 1);
  const wear = dissipation * steps * wearInStep(disc.around);
  if (!settled) {
    warn(
      `The run is too short for means and spectra, so they are left out and the grid is not checked. Use a duration of ${rounded((PERIODS * 0.5) / breathing)} s or more.`,
    );
  } else if (error > COARSE) {
    const remedy =
      wear > 0.02
        ? `The dissipation wears it down: use ${roundedDown((0.005 * dissipation) / wear)}.`
        : 'Use more points.';
    warn(
      `The mean hoop stress at a sound bore misses the closed form by ${formatQuantity(error, 'percent')}. ${remedy}`,
    );
  }
  if (study.spinFrequency > breathing / 14) {
    const slowed = study.coriolis
      ? ` With no hub to drive it, the disc also slows as it grows, which lowers the mean stress by about ${formatQuantity(1 - 1 / stiffening, 'percent')}.`
      : '';
    warn(
      `At this spin the hoop strain is ${formatQuantity(steady / ring.E, 'percent')}, and the method leaves out the pull that such growth adds.${slowed}`,
    );
  }
  warnOfImbalance(disc, context);

  const frequency = settled ? ringingOf(found, 0) : undefined;
  const soundFrequency = settled && sound ? ringingOf(sound, 0) : undefined;
  const [meanHoop, meanRadial] = [found.mean.hoop, found.mean.radial].map((values) =>
    meansAround(disc, values),
  );
  const hertz = (label: string, value: number | undefined): Figure[] =>
    value === undefined ? [] : [{ label, value, quantity: 'frequency' }];
  const figures: Figure[] = [
    { label: 'Greatest hoop stress', value: found.peak.value, quantity: 'stress' },
    { label: 'Its place', value: placeOf(disc, found.peak.point) },
    { label: 'Its time', value: found.peak.time, quantity: 'shortTime' },
    ...(settled
      ? [{ label: 'Mean hoop stress at the bore', value: meanHoop[0], quantity: 'stress' } as const]
      : []),
    ...hertz('Ringing at sensor 1', frequency),
    ...hertz('Ringing without damage', soundFrequency),
    { label: 'Time step', value: step, quantity: 'tinyTime' },
    { label: 'Dissipation ε', value: dissipation, quantity: 'number' },
  ];
  const maps = contours(disc, found, sensors, damaged);
  const [hoopCurve, spectra, radialCurve] = sensorCurves(disc, found, sound, sensors, breathing);
  const blocks: Block[] = [
    { kind: 'figures', title: 'Leapfrog', figures },
    {
      kind: 'figures',
      title: damaged ? 'Closed form, without damage' : 'Closed form',
      figures: [
        { label: 'Material', value: disc.name },
        { label: 'Steady hoop stress at the bore', value: steady, quantity: 'stress' },
        ...hertz('Ringing without Coriolis force', breathing),
      ],
    },
    ...maps.filter(({ title }) => settled || !title.startsWith('Mean')),
    hoopCurve,
    ...(settled ? [spectra, meanCurve(disc, found, spin)] : []),
    ...(sensors.some((point) => point >= disc.around && point < disc.x.length - disc.around)
      ? [radialCurve]
      : []),
    {
      kind: 'table',
      title: 'Sensors',
      essential: true,
      columns: [
        { label: 'Sensor', values: sensors.map((point, k) => `${k + 1}: ${placeOf(disc, point)}`) },
        column('Greatest hoop stress', 'stress', found.sensors, ({ hoop }) => peakOf(hoop)),
        column('Greatest radial stress', 'stress', found.sensors, ({ radial }) => peakOf(radial)),
        ...(settled
          ? [
              column('Mean hoop stress', 'stress', sensors, (point) => found.mean.hoop[point]),
              column('Ringing', 'frequency', sensors, (_, k) => ringingOf(found, k) ?? 0),
            ]
          : []),
      ],
    },
  ];
  const kept = outlineOf(found.sensors[0].hoop);
  const values = {
    hoopStress: found.peak.value,
    steadyHoopStress: steady,
    breathingFrequency: breathing,
    ...(frequency !== undefined && { frequency }),
    ...(soundFrequency !== undefined && { soundFrequency }),
    ...(settled && { radii, meanHoopStress: meanHoop, meanRadialStress: meanRadial }),
    step,
    stableStep: limit,
    time: picked(found.time, kept),
    ...Object.fromEntries(found.sensors.map(({ hoop }, k) => [`sensor${k + 1}`, picked(hoop, kept)])),
  };
  return { values: { study: values }, blocks };
}
