/** The layers that show the model itself: supports, hinges, nodes and loads. */
import { useEffect, useMemo, useState } from 'react';
import type { Model } from '../../src-shared/model/model.ts';
import type { Part } from '../../src-shared/modelling/part.ts';
import type { ShapeBlock } from '../../src-shared/results/blocks.ts';
import { loadCaseIn, useView } from '../state/view.ts';
import type { Layer } from '../view2d/layer.ts';
import { loadLayer } from '../view2d/loadLayer.ts';
import { memberMarks } from '../view2d/memberMarks.ts';
import { bearingsOf, otherBearings, supportMarks } from '../view2d/supportMarks.ts';
import type { LiveSource } from '../view3d/props.ts';
import { Targets } from './targets.ts';
import { waveLayer } from './waveTool.ts';

export function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

export function useModelLayers(
  model: Model,
  shape: ShapeBlock,
  targets: () => Targets,
  part: Part,
  solved: boolean,
  live: LiveSource | undefined,
): readonly Layer[] {
  // While the solver's frames stand in for the members, the signs on those would be left behind.
  const [moving, setMoving] = useState(false);
  useEffect(() => live?.((frame) => setMoving(frame !== null)), [live]);
  const { ids, memberAxes, loads, flat, selection, loadCase: chosen } = useView();
  const loadCase = loads && !solved ? loadCaseIn(model, { loadCase: chosen }) : undefined;
  const supports = useMemo((): Layer => {
    const own = bearingsOf(model);
    const bearings = flat ? [...own, ...otherBearings(shape, new Set(model.nodes.map(({ id }) => id)))] : own;
    return { marks: (sight, scenery) => supportMarks(bearings, sight, scenery) };
  }, [model, shape, flat]);
  const members = useMemo(
    () =>
      once(() => {
        const shown = new Set(targets().memberIds);
        return model.members.filter(({ id }) => shown.has(id));
      }),
    [model, targets],
  );
  const details = useMemo((): Layer => {
    const detail = {
      ids,
      axes: memberAxes,
      dots: !solved,
      selectedNodes: new Set(part.nodes),
      selectedMembers: new Set(part.members),
    };
    return { marks: (sight, scenery) => memberMarks(model, members(), targets(), detail, sight, scenery) };
  }, [model, members, targets, ids, memberAxes, solved, part]);
  const loading = useMemo(() => loadCase && loadLayer(shape, loadCase), [shape, loadCase]);
  const waves = useMemo(
    () => (loads ? waveLayer(model, selection, !solved) : []),
    [loads, model, selection, solved],
  );
  return useMemo(
    () => (moving ? [supports] : [supports, ...(loading ? [loading] : []), details, ...waves]),
    [moving, supports, loading, details, waves],
  );
}
