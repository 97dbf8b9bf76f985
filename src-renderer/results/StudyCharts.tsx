/** A study has no place in the model's space, so its maps and curves fill the view. */
import { NonIdealState } from '@blueprintjs/core';
import { useState, type ReactNode } from 'react';
import { isStudy } from '../../src-shared/model/studies.ts';
import type { MapBlock } from '../../src-shared/results/blocks.ts';
import { useApp } from '../state/app.ts';
import { chosenFrom, useBlocks } from '../state/result.ts';
import { analysisIn, useView } from '../state/view.ts';
import { isGreyed, useCaveat } from './caveat.ts';
import { ChartPanel, type Charted } from './ChartPanel.tsx';
import './study.css';

/** Whether charts stand in place of the model. */
export function useCharted(): boolean {
  const model = useApp((app) => app.model);
  const shown = useView((view) => analysisIn(model, view));
  const hasCurves = useBlocks('curve').length > 0;
  return (
    useBlocks('shape').length === 0 &&
    shown !== undefined &&
    (isStudy(shown) || (shown.type === 'sweep' && hasCurves))
  );
}

/** Maps over the same axes take turns in one panel. */
function gathered(maps: MapBlock[]): MapBlock[][] {
  const axesOf = ({ x, y }: MapBlock): string => `${x.label}\n${y.label}`;
  return [...new Set(maps.map(axesOf))].map((axes) => maps.filter((map) => axesOf(map) === axes));
}

function Tile({ blocks }: { blocks: Charted[] }): ReactNode {
  const [title, setTitle] = useState<string>();
  const [large, setLarge] = useState(false);
  const block = chosenFrom(blocks, title) ?? blocks[0];
  const tile = block.kind === 'curve' ? '' : block.trueAspect ? 'tall' : 'tall broad';
  const verb = large ? 'Show all charts' : 'Fill the view with this chart';
  const size = { large, label: verb, toggle: () => setLarge(!large) };
  return (
    <ChartPanel
      className={`${tile}${large ? ' large' : ''}`}
      {...{ blocks, block, size }}
      onChoose={setTitle}
    />
  );
}

export function StudyCharts(): ReactNode {
  const tiles = [...gathered(useBlocks('map')), ...useBlocks('curve').map((curve) => [curve])];
  const caveat = useCaveat();
  const description = useApp(({ model }) => model.description);
  if (tiles.length === 0) {
    return (
      <NonIdealState icon="timeline-line-chart" description={description}>
        <span>The charts of a study come with its result.</span>
      </NonIdealState>
    );
  }
  return (
    <div className={`study-charts${isGreyed(caveat) ? ' doubtful' : ''}`}>
      {tiles.map((blocks) => (
        <Tile key={`${blocks[0].kind} ${blocks[0].title}`} blocks={blocks} />
      ))}
    </div>
  );
}
