/** The small drawings on the start page: a net over a surface, seen from above and aside. */
import type { ReactNode } from 'react';

/** From a point of the square between -1 and 1 to space. */
type Patch = (u: number, v: number) => [number, number, number];

const disc = (u: number, v: number): [number, number] => [
  u * Math.sqrt(1 - (v * v) / 2),
  v * Math.sqrt(1 - (u * u) / 2),
];

const PATCHES: Record<string, Patch> = {
  dome(u, v) {
    const [x, y] = disc(u, v);
    const r = Math.hypot(x, y) || 1e-9;
    const out = (1.3 * Math.sin(1.15 * r)) / r;
    return [x * out, y * out, 1.3 * Math.cos(1.15 * r) - 0.6];
  },
  vault(u, v) {
    const swell = 0.55 + 0.08 * Math.cos(8.3 * v);
    return [swell * Math.sin(1.5 * u), 1.55 * v, 1.25 * swell * Math.cos(1.5 * u) - 0.15];
  },
  own(u, v) {
    const [x, y] = disc(u, v);
    return [x, 1.4 * y, (1 - x * x - y * y) * (0.55 + 0.45 * y + 0.9 * y * y)];
  },
};

const range = (steps: number): number[] => Array.from({ length: steps + 1 }, (_, i) => (2 * i) / steps - 1);

function line(points: [number, number, number][]): string {
  const flat = points.map(([x, y, z]) => [0.5 * x + 0.87 * y, 0.34 * x - 0.2 * y - 0.92 * z]);
  return `M${flat.map((point) => point.map((value) => value.toFixed(3)).join(' ')).join('L')}`;
}

export function Sketch({ of }: { of: string }): ReactNode {
  const patch = PATCHES[of];
  const along = range(of === 'vault' ? 10 : 14).map((u) => line(range(48).map((v) => patch(u, v))));
  const across = range(of === 'vault' ? 26 : 14).map((v) => line(range(32).map((u) => patch(u, v))));
  return (
    <svg className="sketch" viewBox="-1.9 -1.05 3.8 1.8" aria-hidden>
      <path d={[...along, ...across].join('')} vectorEffect="non-scaling-stroke" />
    </svg>
  );
}
