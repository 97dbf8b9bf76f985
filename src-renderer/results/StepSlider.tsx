/** Moves through the steps of a result. The views, the member panel and the charts follow. */
import { Button, Tag } from '@blueprintjs/core';
import { useEffect, useState, type ReactNode } from 'react';
import type { StepsBlock } from '../../src-shared/results/blocks.ts';
import { useResult } from '../state/result.ts';
import { useDisplay } from './display.ts';
import { useShown } from './shown.ts';

/** Playing takes about this many milliseconds, but no step is shown for less than a frame or longer than this. */
const [PLAYING, LEAST_PAUSE, GREATEST_PAUSE] = [5000, 30, 400];

/** The last step is the result itself, which has more to show. */
export const showStep = ({ steps }: StepsBlock, step: number): void =>
  useDisplay.setState({ step: step < steps.length - 1 ? step : undefined });

function Slider({ block }: { block: StepsBlock }): ReactNode {
  const last = block.steps.length - 1;
  const step = useShown().step ?? last;
  const [started, setStarted] = useState(false);
  if (started && step === last) setStarted(false);
  useEffect(() => {
    if (!started) return undefined;
    const pause = Math.min(GREATEST_PAUSE, Math.max(LEAST_PAUSE, PLAYING / last));
    const timer = setTimeout(() => showStep(block, step + 1), pause);
    return () => clearTimeout(timer);
  }, [started, block, step, last]);

  function togglePlaying(): void {
    if (step === last) showStep(block, 0);
    setStarted(!started);
  }

  const { label, unstable } = block.steps[step];
  const verb = started ? 'Pause' : 'Play the steps';
  return (
    <div className="steps">
      <Button
        size="small"
        variant="minimal"
        icon={started ? 'pause' : 'play'}
        title={verb}
        aria-label={verb}
        onClick={togglePlaying}
      />
      <input
        type="range"
        aria-label="Step"
        aria-valuetext={label}
        min={0}
        max={last}
        value={step}
        onChange={({ target }) => showStep(block, target.valueAsNumber)}
      />
      <span className="step-name" role="status" aria-label="Step shown">
        <span className="muted">
          {step}/{last}
        </span>
        <Tag intent={unstable ? 'danger' : 'none'} minimal={!unstable}>
          {label}
        </Tag>
      </span>
    </div>
  );
}

export function StepSlider(): ReactNode {
  const { steps } = useShown();
  const current = useResult(({ result }) => result?.summary.current);
  return current && steps && steps.steps.length > 1 ? <Slider block={steps} /> : null;
}
