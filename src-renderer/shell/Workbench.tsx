/** The panes around an open project. */
import type { ReactNode } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { ShapeSliders } from '../gridshell/ShapeSliders.tsx';
import { Inspector } from '../inspector/Inspector.tsx';
import { Output } from '../results/Output.tsx';
import { Viewport } from '../results/Viewport.tsx';
import { useApp } from '../state/app.ts';
import { useView } from '../state/view.ts';
import { ModelTree } from '../tree/ModelTree.tsx';
import { Guard } from './Guard.tsx';
import { History } from './History.tsx';
import { StatusBar } from './StatusBar.tsx';

export function Workbench(): ReactNode {
  // Another project starts its panes afresh.
  const opened = useApp((app) => app.opened);
  // So do other units, so that no number can stay behind in the old ones.
  const units = useApp((app) => app.settings.units);
  const history = useView((view) => view.history);
  return (
    <>
      <Group className="workbench" role="main">
        <Panel
          defaultSize={236}
          minSize={200}
          maxSize="35%"
          groupResizeBehavior="preserve-pixel-size"
          className="column"
        >
          <Guard key={`${opened} ${units}`}>
            <ModelTree />
            <ShapeSliders />
          </Guard>
        </Panel>
        <Separator className="splitter" />
        <Panel minSize={360}>
          <Group orientation="vertical">
            <Panel minSize={180}>
              <Viewport key={units} />
            </Panel>
            <Separator className="splitter" />
            <Panel defaultSize="31%" minSize={90}>
              <Guard key={`${opened} ${units}`}>
                <Output />
              </Guard>
            </Panel>
          </Group>
        </Panel>
        <Separator className="splitter" />
        <Panel
          defaultSize={324}
          minSize={290}
          maxSize="45%"
          className="column"
          groupResizeBehavior="preserve-pixel-size"
        >
          <Guard key={`${opened} ${units}`}>
            <Inspector />
            {history && <History />}
          </Guard>
        </Panel>
      </Group>
      <StatusBar />
    </>
  );
}
