/** What the user has chosen to look at. None of it is part of the project or its history. */
import { createRef } from 'react';
import { create } from 'zustand';
import type { Analysis } from '../../src-shared/model/analyses.ts';
import type { GridShell } from '../../src-shared/model/gridShell.ts';
import type { ListName, Model } from '../../src-shared/model/model.ts';
import type { MatViewHandle } from '../view2d/props.ts';
import type { View3DHandle } from '../view3d/props.ts';
import { useApp } from './app.ts';

export interface Item {
  list: ListName;
  index: number;
}

export interface View {
  /** Changed through `selection.ts`. With nothing selected, the inspector shows the project itself. */
  selection: readonly Item[];
  /** The analysis whose result is shown. Null is the model alone. */
  analysis: string | null;
  /** Titles of blocks. One that the result lacks gives way to its first; null is none at all. */
  caseId?: string;
  field?: string | null;
  deformation?: string | null;
  arrows: string | null;
  deformationScale?: number;
  /** Where results are read: the member or node selected last, or a lath, bar or joint of a grid shell. */
  picked: string | null;
  pickedNode: string | null;
  layout: 'space' | 'mat' | 'both';
  tab: string;
  history: boolean;
  live: boolean;
  autoSolve: boolean;
  surfaces: boolean;
  sections: boolean;
  animate: boolean;
  dialog: 'about' | 'palette' | 'materials' | 'sections' | 'loadShell' | null;
}

export const SUMMARY_TAB = 'summary';
export const tabOf = (table: { title: string }): string => `table ${table.title}`;

const INITIAL: View = {
  selection: [],
  analysis: null,
  arrows: null,
  picked: null,
  pickedNode: null,
  layout: 'space',
  tab: SUMMARY_TAB,
  history: false,
  live: false,
  autoSolve: false,
  surfaces: true,
  sections: true,
  animate: true,
  dialog: null,
};

export const useView = create<View>(() => INITIAL);

export const cameras = { space: createRef<View3DHandle>(), mat: createRef<MatViewHandle>() };

/** Looks afresh at a project that has just been opened: at its grid shell, and at its first result. */
export function resetView(): void {
  const { model, project, opened } = useApp.getState();
  const solved = model.analyses.find(({ id }) => project?.results.some(({ analysis }) => analysis === id));
  const selection: Item[] = model.gridShells.length > 0 ? [{ list: 'gridShells', index: 0 }] : [];
  useView.setState({ ...INITIAL, selection, analysis: solved?.id ?? null }, true);
  useApp.setState({ opened: opened + 1 });
}

export function showAnalysis(analysis: string | null): void {
  if (analysis !== useView.getState().analysis) useView.setState({ analysis, deformationScale: undefined });
}

/** The item that was selected last, or null for the project itself. */
export function selectedIn(model: Model, { selection }: Pick<View, 'selection'>): Item | null {
  const last = selection.at(-1);
  return last && last.index < model[last.list].length ? last : null;
}

export const analysisIn = (model: Model, view: Pick<View, 'analysis'>): Analysis | undefined =>
  model.analyses.find(({ id }) => id === view.analysis);

/** The grid shell that Form-find and the sliders act on: the selected one, the one shown, or the first. */
export function shellIn(model: Model, view: View): GridShell | undefined {
  const selected = selectedIn(model, view);
  if (selected?.list === 'gridShells') return model.gridShells[selected.index];
  const shown = analysisIn(model, view);
  const shownShell = shown?.type === 'formFinding' ? shown.gridShell : undefined;
  return model.gridShells.find(({ id }) => id === shownShell) ?? model.gridShells[0];
}
