/** Contours and curves of a spun disc. */
import type { Axis, CurveBlock, MapBlock, Series } from '../../../../src-shared/results/blocks.ts';
import { formatQuantity } from '../../../../src-shared/units/quantities.ts';
import { amplitudeSpectrum } from '../../numerics/spectrum.ts';
import { historyCurve, TIME } from '../histories.ts';
import { upTo } from '../inputs.ts';
import { steadyStress } from './closedForm.ts';
import type { Disc } from './disc.ts';
import { STRESSES, type Recording, type Stresses } from './record.ts';

const NAMES: Stresses<string> = { hoop: 'Hoop stress', radial: 'Radial stress', shear: 'Shear stress' };
/** Spectra are drawn up to this multiple of the breathing frequency. */
const OVERTONES = 5;

const stress = (label: string): Axis => ({ label, quantity: 'stress' });

export function placeOf({ radii, around }: Disc, point: number): string {
  const [r, angle] = [radii[Math.floor(point / around)], (2 * Math.PI * (point % around)) / around];
  return `${formatQuantity(r, 'length')}, ${formatQuantity(angle, 'angle', Math.PI)}`;
}

/** The mean round each circle of the grid. */
export const meansAround = ({ radii, around }: Disc, values: Float64Array): number[] =>
  radii.map(
    (_, j) => values.subarray(j * around, (j + 1) * around).reduce((sum, value) => sum + value) / around,
  );

export function contours(
  disc: Disc,
  { frames, mean, peak }: Recording,
  sensors: readonly number[],
  damaged: boolean,
): MapBlock[] {
  const { around, across, x, y } = disc;
  const columns = around + 1;
  const points = Array.from(
    { length: columns * across },
    (_, n) => ((n % columns) % around) + around * Math.floor(n / columns),
  );
  const closed = (values: ArrayLike<number>): Float32Array => {
    const ring = new Float32Array(points.length);
    for (let n = 0; n < ring.length; n++) ring[n] = values[points[n]];
    return ring;
  };
  const map = {
    kind: 'map',
    x: { label: 'X', quantity: 'length' },
    y: { label: 'Y', quantity: 'length' },
    quantity: 'stress',
    columns,
    rows: across,
    xs: Float64Array.from(points, (n) => x[n]),
    ys: Float64Array.from(points, (n) => y[n]),
    trueAspect: true,
    marks: sensors.map((n, k) => ({ x: x[n], y: y[n], label: String(k + 1) })),
  } satisfies Partial<MapBlock>;
  const sizes = frames.map(({ hoop }) => Math.abs(hoop[peak.point]));
  const shown = sizes.indexOf(Math.max(...sizes));
  return [
    ...STRESSES.map((key): MapBlock => {
      const steps = {
        axis: TIME,
        at: frames.map(({ time }) => time),
        values: frames.map((frame) => closed(frame[key])),
        shown,
      };
      return { ...map, title: NAMES[key], signed: key === 'shear', values: steps.values[shown], steps };
    }),
    { ...map, title: 'Mean hoop stress', values: closed(mean.hoop) },
    ...(damaged
      ? [{ ...map, title: 'Elastic modulus E', values: closed(disc.media.map(({ E }) => E)) }]
      : []),
  ];
}

export function meanCurve(disc: Disc, { mean }: Recording, spin: number): CurveBlock {
  const { ring, radii } = disc;
  const fine = upTo(ring.b - ring.a, 100).map((r) => ring.a + r);
  return {
    kind: 'curve',
    title: 'Mean stress against radius',
    x: { label: 'Radius', quantity: 'length' },
    y: stress('Stress'),
    series: (['hoop', 'radial'] as const).flatMap((key): Series[] => [
      { label: `${NAMES[key]}, closed form`, x: fine, y: fine.map((r) => steadyStress(ring, spin, r)[key]) },
      { label: `${NAMES[key]}, mean`, x: radii, y: meansAround(disc, mean[key]), dots: true },
    ]),
  };
}

/** `sound` is the same run without the regions, whose first sensor is drawn for comparison. */
export function sensorCurves(
  disc: Disc,
  found: Recording,
  sound: Recording | undefined,
  sensors: readonly number[],
  breathing: number,
): CurveBlock[] {
  const histories = (key: 'hoop' | 'radial'): Series[] => [
    ...sensors.map((point, k) => ({
      label: `${k + 1}: ${placeOf(disc, point)}`,
      x: found.time,
      y: found.sensors[k][key],
    })),
    ...(sound ? [{ label: '1, without damage', x: sound.time, y: sound.sensors[0][key] }] : []),
  ];
  const spectra = histories('hoop').map(({ label, x, y }): Series => {
    const { frequencies, amplitudes } = amplitudeSpectrum(y, x[1]);
    const low = frequencies.filter((frequency, k) => k < 50 || frequency <= OVERTONES * breathing);
    return { label, x: low, y: amplitudes.slice(0, low.length) };
  });
  return [
    historyCurve('Hoop stress at the sensors', stress(NAMES.hoop), histories('hoop')),
    {
      kind: 'curve',
      title: 'Spectrum of the hoop stress',
      x: { label: 'Frequency', quantity: 'frequency' },
      y: stress('Amplitude'),
      series: spectra,
    },
    historyCurve('Radial stress at the sensors', stress(NAMES.radial), histories('radial')),
  ];
}
