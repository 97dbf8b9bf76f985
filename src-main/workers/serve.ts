/** The thread's side of a solver: takes tasks, one after another. */
import type { MessagePort } from 'node:worker_threads';
import type { Model } from '../../src-shared/model/model.ts';
import type { RecordingPart } from '../../src-shared/results/recording.ts';
import type { CaseResult, Outcome, Progress } from '../../src-shared/results/results.ts';
import { Cancelled, CutShort } from '../engine/analyses/context.ts';
import type { runAnalysis } from '../engine/analyses/run.ts';
import { copyOf } from '../engine/numerics/copy.ts';
import { jsonBytes } from './jsonBytes.ts';
import {
  CANCELLED,
  CUT_SHORT,
  UNSTORED,
  type Brief,
  type Delivery,
  type FromWorker,
  type ToWorker,
} from './messages.ts';

const FRAME_MS = 1000 / 30;
/** The solver waits while this many parts of a recording are on their way, so a slow disk cannot fill the memory. */
const MOST_UNSTORED = 3;

const inBrief = ({ result: { status, message, cutShort, warnings, seconds }, blocks }: Outcome): Outcome => ({
  result: { status, message, ...(cutShort && { cutShort }), warnings, seconds },
  blocks: blocks.filter(({ kind }) => kind === 'figures'),
});

const checksOf = ({ equilibrium, convergence }: CaseResult): CaseResult => ({ equilibrium, convergence });

/** Without the values by id, which for many loads are far larger than the blocks. */
const forReport = ({ result, blocks }: Outcome): Outcome => ({
  result: {
    ...inBrief({ result, blocks: [] }).result,
    ...checksOf(result),
    cases:
      result.cases &&
      Object.fromEntries(Object.entries(result.cases).map(([id, one]) => [id, checksOf(one)])),
    envelope: { factor: result.envelope?.factor },
  },
  blocks,
});

function deliveryOf(outcome: Outcome, brief: Brief | undefined): Delivery {
  if (brief === 'json') return { ...inBrief(outcome), json: jsonBytes(outcome.result) };
  return brief === 'report' ? forReport(outcome) : brief ? inBrief(outcome) : outcome;
}

export function serve(port: MessagePort, run: typeof runAnalysis): void {
  const send = (message: FromWorker, transfer?: ArrayBuffer[]): void => port.postMessage(message, transfer);

  port.on(
    'message',
    ({
      model,
      analysis,
      previous,
      checked,
      warmStart,
      variant,
      shapes,
      brief,
      recording: id,
      flags,
    }: ToWorker) => {
      const stopIfCancelled = (): void => {
        if (Atomics.load(flags, CANCELLED)) throw new Cancelled();
      };
      let lastFrame = -Infinity;
      let awaitingShape = shapes;
      const onProgress = ({ shape: copyShape, ...rest }: Progress): void => {
        stopIfCancelled();
        if (rest.cuttable && Atomics.load(flags, CUT_SHORT)) throw new CutShort();
        const now = performance.now();
        if (now - lastFrame < FRAME_MS && !(awaitingShape && copyShape)) return;
        lastFrame = now;
        const shape = shapes ? copyShape?.() : undefined;
        if (shape) awaitingShape = false;
        // The bars are copied, so that an analysis may hand out the same array with every frame.
        const transfer = shape && [shape.positions.buffer as ArrayBuffer];
        send({ type: 'progress', progress: { ...rest, analysis, ...(shape && { shape }) } }, transfer);
      };

      const write = (part: RecordingPart): void => {
        while (Atomics.wait(flags, UNSTORED, MOST_UNSTORED, FRAME_MS) !== 'not-equal') stopIfCancelled();
        Atomics.add(flags, UNSTORED, 1);
        send({ type: 'part', part }, [part.values.buffer as ArrayBuffer]);
      };
      const recording = id === undefined ? undefined : { id, write };

      send({ type: 'started' });
      try {
        stopIfCancelled();
        const outcome = run(JSON.parse(model) as Model, analysis, {
          previous: copyOf(previous),
          checked,
          warmStart: copyOf(warmStart),
          variant,
          recording,
          onProgress,
        });
        const delivery = deliveryOf(outcome, brief);
        send(
          { type: 'done', outcome: delivery },
          delivery.json?.map(({ buffer }) => buffer as ArrayBuffer),
        );
      } catch (error) {
        send(error instanceof Cancelled ? { type: 'cancelled' } : { type: 'fault', message: String(error) });
      }
    },
  );
}
