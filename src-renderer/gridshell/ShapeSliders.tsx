/** Sliders for the numbers that shape a grid shell. */
import { Switch } from '@blueprintjs/core';
import { useRef, useState, type ReactNode } from 'react';
import type { GridShell } from '../../src-shared/model/gridShell.ts';
import type { Model } from '../../src-shared/model/model.ts';
import type { Path } from '../../src-shared/model/problems.ts';
import { fromShown, toShown, unitOf, type Quantity } from '../../src-shared/units/quantities.ts';
import { inSentence } from '../../src-shared/wording.ts';
import { withValue } from '../editing/documents.ts';
import { groundPlaneOf } from '../editing/presets.ts';
import { perform } from '../shell/behaviours.ts';
import { useApp } from '../state/app.ts';
import { shellIn, useView } from '../state/view.ts';
import { Drag } from './live.ts';

interface Dial {
  label: string;
  path: Path;
  value: number;
  quantity: Quantity;
  /** How far the slider reaches to each side of a value. Both are in the shown unit. */
  reach: (value: number) => number;
}

function dialsOf(model: Model, shell: GridShell): Dial[] {
  const at = (...keys: Path): Path => ['gridShells', model.gridShells.indexOf(shell), ...keys];
  const length = (label: string, path: Path, value: number, reach: Dial['reach']): Dial => ({
    label,
    path,
    value,
    quantity: 'length',
    reach,
  });
  const fewMetres = (): number => toShown(3, 'length');
  const ground = groundPlaneOf(shell.region);
  return [
    length('Spacing', at('spacing'), shell.spacing, (value) => value / 2),
    { label: 'Angle', path: at('angle'), value: shell.angle, quantity: 'angle', reach: () => 90 },
    length('Origin x', at('origin', 0), shell.origin[0], fewMetres),
    length('Origin y', at('origin', 1), shell.origin[1], fewMetres),
    ...(ground < 0
      ? []
      : [length('Cut height', at('region', ground, 'point', 2), shell.region[ground].point[2], fewMetres)]),
    ...Object.entries(model.parameters).map(([name, value]): Dial => ({
      label: name,
      path: ['parameters', name],
      value,
      quantity: 'number',
      reach: (about) => Math.abs(about) / 2 || 1,
    })),
  ];
}

function Slider({ label, path, value, quantity, reach }: Dial): ReactNode {
  const saved = Number(toShown(value, quantity).toPrecision(10));
  const [centre, setCentre] = useState(saved);
  const [held, setHeld] = useState<number | null>(null);
  const drag = useRef<Drag | null>(null);
  const step = 10 ** Math.floor(Math.log10(reach(centre) / 20));
  const [min, max] = [-1, 1].map((side) =>
    Number((Math.round((centre + side * reach(centre)) / step) * step).toPrecision(10)),
  );
  // A value at or past an end gets a new range around it, so that dragging can go on.
  if (held === null && saved !== centre && (saved <= min || saved >= max)) setCentre(saved);

  function move(shown: number): void {
    setHeld(shown);
    drag.current ??= new Drag(`Change ${inSentence(label)}`);
    drag.current.move((document) => withValue(document, path, fromShown(shown, quantity)));
  }

  function release(): void {
    void drag.current?.end().then(() => drag.current === null && setHeld(null));
    drag.current = null;
  }

  return (
    <div className="slider">
      <span className="clipped">{label}</span>
      <input
        type="range"
        aria-label={label}
        min={min}
        max={max}
        step={step}
        value={held ?? saved}
        onChange={({ target }) => move(target.valueAsNumber)}
        onPointerUp={release}
        onPointerCancel={release}
        onKeyUp={release}
        onBlur={release}
      />
      <span className="slider-value">{Number((held ?? saved).toPrecision(4))}</span>
      <span className="muted">{unitOf(quantity).symbol}</span>
    </div>
  );
}

export function ShapeSliders(): ReactNode {
  const model = useApp((app) => app.model);

  const shell = useView((view) => shellIn(model, view));
  const live = useView((view) => view.live);
  if (!shell) return null;
  return (
    <section className="pane sliders" aria-label="Shape">
      <header className="pane-header">
        <h2>Shape of {shell.id}</h2>
        <Switch label="Live" alignIndicator="end" checked={live} onChange={() => perform('live')} />
      </header>
      <div className="pane-body">
        {dialsOf(model, shell).map((dial) => (
          <Slider key={dial.path.join(' ')} {...dial} />
        ))}
      </div>
    </section>
  );
}
