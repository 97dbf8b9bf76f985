/** What the actions for drawing, selecting and assigning do. */
import { ACTIONS } from '../../src-shared/actions.ts';
import type { ListName } from '../../src-shared/model/model.ts';
import {
  SUPPORTS,
  withGroup,
  withHinges,
  withoutLoads,
  withSectionsRolled,
  withSupports,
  type End,
} from '../../src-shared/modelling/assign.ts';
import { withCrossingsJoined } from '../../src-shared/modelling/crossings.ts';
import { withPlane } from '../../src-shared/modelling/draw.ts';
import { isEmpty, NO_PART, nodesOf, type Part } from '../../src-shared/modelling/part.ts';
import { withoutPart } from '../../src-shared/modelling/remove.ts';
import { withoutItem } from '../editing/references.ts';
import { dialog, toggle } from '../shell/viewBehaviours.ts';
import { useApp, type App } from '../state/app.ts';
import type { Behaviour } from '../state/behaviour.ts';
import { append, deleteItem } from '../state/items.ts';
import { notify } from '../state/notices.ts';
import { idsIn, indicesIn, select, selectIds } from '../state/selection.ts';
import { loadCaseIn, useView, type View } from '../state/view.ts';
import { change, desk, selectedPart, setOptions, start } from './desk.ts';
import { memberTool, nodeTool, planeTool } from './drawTools.ts';
import { mirrorTool, rotateTool, shiftTool } from './modifyTools.ts';
import { copy, paste } from './partClipboard.ts';
import { assignTool } from './selectTool.ts';
import type { Operation, State, ToolName } from './tool.ts';
import { waveTool } from './waveTool.ts';
import { globalPlane, heightOver, PLANES, shiftedTo, type PlaneName } from './workPlane.ts';

const has =
  (...lists: ListName[]) =>
  (_: App, { selection }: View): boolean =>
    lists.some((list) => indicesIn(selection, list).size > 0);
const hasPart = has('nodes', 'members', 'groups');
const hasMembers = has('members', 'groups');
const hasNodes = ({ model }: App): boolean => model.nodes.length > 0;

const tool = (name: ToolName, first: () => State | null, enabled?: Behaviour['enabled']): Behaviour => ({
  perform: () => start(first()),
  checked: (_, view) => view.tool === name,
  enabled,
});

/** Acts on the selection where it holds something that fits, and otherwise on whatever is clicked next. */
export function assign(
  label: string,
  fits: (part: Part) => boolean,
  prompt: string,
  operation: (part: Part) => Operation,
): unknown {
  const part = selectedPart();
  if (!fits(part)) return start(assignTool(desk, label, `${prompt} Escape ends.`, operation));
  start(null);
  return change(label, operation(part));
}

const support = (kind: keyof typeof SUPPORTS): Behaviour => ({
  perform: () =>
    assign(
      kind === 'none' ? 'Remove supports' : `Add ${kind} support`,
      ({ nodes }) => nodes.length > 0,
      kind === 'none'
        ? 'Click or box the nodes to free.'
        : `Click or box the nodes that get a ${kind} support.`,
      ({ nodes }) =>
        (document) =>
          withSupports(document, nodes, SUPPORTS[kind]),
    ),
  enabled: hasNodes,
});

const hinge = (ends: End[], hinged: boolean): Behaviour => ({
  perform: () =>
    assign(
      hinged ? 'Add hinges' : 'Remove hinges',
      ({ members }) => members.length > 0,
      'Click or box the members.',
      ({ members }) => {
        const chosen = new Set(members);
        return (document) => withHinges(document, (id, end) => chosen.has(id) && ends.includes(end), hinged);
      },
    ),
  enabled: hasNodes,
});

/** At each node, every beam but the first is hinged, so that the node itself stays held. */
function hingeAtNodes({ nodes }: Part): Operation {
  return (document) => {
    const [chosen, kept] = [new Set(nodes), new Set<string>()];
    return withHinges(
      document,
      (_id, _end, node) => chosen.has(node) && (kept.has(node) || !kept.add(node)),
      true,
    );
  };
}

export function showPlane(name: PlaneName): void {
  const { plane } = useView.getState();
  const { model } = useApp.getState();
  const [through] = nodesOf(model, selectedPart());
  const at = model.nodes.find(({ id }) => id === through)?.at;
  if (at || plane.name !== name) useView.setState({ plane: globalPlane(name, at?.[PLANES[name].across]) });
}

const plane = (name: PlaneName): Behaviour => ({
  perform: () => showPlane(name),
  checked: (_, view) => view.plane.name === name,
});

/** To the next level, up or down the axis across the plane, at which there is a node. */
const stepPlane = (sign: number): Behaviour => ({
  perform({ model }, view) {
    const way = view.plane.name === 'xz' ? -sign : sign;
    const height = ({ at }: (typeof model.nodes)[number]): number => way * heightOver(view.plane, at);
    const [next] = model.nodes.filter((node) => height(node) > 1e-3).sort((a, b) => height(a) - height(b));
    if (next) useView.setState({ plane: shiftedTo(view.plane, next.at) });
  },
  enabled: hasNodes,
});

/** Nodes and members take along what needs them. Any other item stays while it is in use. */
export async function deleteSelection({ model }: App, { selection }: View): Promise<void> {
  const others = selection.filter(({ list }) => list !== 'nodes' && list !== 'members');
  if (selection.length === 1 && others.length === 1) return deleteItem(others[0]);
  const part = { nodes: idsIn(model, selection, 'nodes'), members: idsIn(model, selection, 'members') };
  const lastFirst = others.toSorted((a, b) => b.index - a.index);
  await change('Delete', (document) =>
    withoutPart(
      lastFirst.reduce((so, { list, index }) => withoutItem(so, list, index), document),
      part,
    ),
  );
  select(null);
}

function shownPart(): Part {
  const { nodes, nodeIds, memberIds } = desk.targets;
  return { nodes: nodes.map((node) => nodeIds[node]), members: memberIds };
}

/** Leaves these members in sight, with their ends and these nodes. */
function showOnly({ model }: App, kept: Part): void {
  const [nodes, members] = [nodesOf(model, kept), new Set(kept.members)];
  const others = (items: { id: string }[], shown: Set<string>): string[] =>
    items.map(({ id }) => id).filter((id) => !shown.has(id));
  useView.setState({
    hidden: { nodes: others(model.nodes, nodes), members: others(model.members, members) },
  });
}

/** A node is hidden with the last of its members, and not before. */
function hide(app: App, { hidden }: View): void {
  const part = selectedPart();
  const gone = { nodes: [...hidden.nodes, ...part.nodes], members: [...hidden.members, ...part.members] };
  const [nodes, members] = [nodesOf(app.model, gone), new Set(gone.members)];
  const left = (items: { id: string }[], without: Set<string>): string[] =>
    items.map(({ id }) => id).filter((id) => !without.has(id));
  showOnly(app, { nodes: left(app.model.nodes, nodes), members: left(app.model.members, members) });
  select(null);
}

async function joinCrossings(): Promise<void> {
  const { members } = selectedPart();
  const chosen = members.length > 0 ? members : shownPart().members;
  if (!(await change('Split at crossings', (document) => withCrossingsJoined(document, chosen))))
    notify({ intent: 'success', text: 'No members cross or touch without a common node.' });
}

export const DRAWING = {
  selectTool: tool('select', () => null),
  drawMember: tool('member', () => memberTool(desk)),
  drawNode: tool('node', () => nodeTool(desk)),
  generate: dialog('generate'),
  move: tool('move', () => shiftTool(desk, 'move'), hasPart),
  copyTo: tool('copy', () => shiftTool(desk, 'copy'), hasPart),
  array: tool('array', () => shiftTool(desk, 'array'), hasPart),
  rotate: tool('rotate', () => rotateTool(desk), hasPart),
  mirror: tool('mirror', () => mirrorTool(desk), hasPart),
  divide: dialog('divide', hasMembers),
  joinCrossings: { perform: joinCrossings, enabled: hasNodes },
  mergeNodes: dialog('merge', hasNodes),
  planeXY: plane('xy'),
  planeXZ: plane('xz'),
  planeYZ: plane('yz'),
  planeByPoints: tool('plane', () => planeTool(desk)),
  planeUp: stepPlane(1),
  planeDown: stepPlane(-1),
  snapToGrid: {
    perform: (_, { options }) => setOptions({ toGrid: !options.toGrid }),
    checked: (_, { options }) => options.toGrid,
  },
  planeFrame: {
    perform: ({ model }, { planeFrame }) =>
      model.members.length > 0 || model.plane
        ? change(model.plane ? 'Make a space frame' : 'Make a plane frame', (document) =>
            withPlane(document, !model.plane),
          )
        : useView.setState({ planeFrame: !planeFrame }),
    checked: ({ model }, { planeFrame }) =>
      model.plane !== undefined || (model.members.length === 0 && planeFrame),
  },

  supportPinned: support('pinned'),
  supportFixed: support('fixed'),
  supportRoller: support('roller'),
  supportSliding: support('sliding'),
  supportNone: support('none'),
  hingeStart: hinge(['start'], true),
  hingeEnd: hinge(['end'], true),
  hingeBoth: hinge(['start', 'end'], true),
  hingeNodes: {
    perform: () =>
      assign('Add hinges', ({ nodes }) => nodes.length > 0, 'Click or box the nodes.', hingeAtNodes),
    enabled: hasNodes,
  },
  hingeNone: hinge(['start', 'end'], false),
  rollSections: {
    perform: () =>
      change(ACTIONS.rollSections.label, (document) =>
        withSectionsRolled(document, selectedPart().members, Math.PI / 2),
      ),
    enabled: hasMembers,
  },
  addLoad: dialog('load', hasNodes),
  placeActuator: { perform: () => start(waveTool('actuator')), enabled: hasNodes },
  placeSensor: { perform: () => start(waveTool('sensor')), enabled: hasNodes },
  placeAddedMass: { perform: () => start(waveTool('addedMass')), enabled: hasNodes },
  placeSectionLoss: { perform: () => start(waveTool('sectionLoss')), enabled: hasNodes },
  removeLoads: {
    perform({ model }, view) {
      const { id } = loadCaseIn(model, view) ?? { id: '' };
      return assign(
        'Remove loads',
        (part) => !isEmpty(part),
        `Click or box what is to lose its loads of ${id}.`,
        (part) => (document) => withoutLoads(document, id, part),
      );
    },
    enabled: ({ model }) => model.loadCases.length > 0,
  },

  cutPart: {
    async perform() {
      const part = selectedPart();
      await copy();
      await change('Cut', (document) => withoutPart(document, part));
    },
    enabled: hasPart,
  },
  copyPart: { perform: copy, enabled: hasPart },
  pastePart: { perform: paste },
  selectAll: { perform: () => selectIds(shownPart()), enabled: hasNodes },
  selectOthers: { perform: () => selectIds(shownPart(), 'toggle'), enabled: hasNodes },
  selectBy: dialog('selectBy', hasNodes),
  group: {
    perform: () => append('Add group', 'groups', (document) => withGroup(document, selectedPart())),
    enabled: hasPart,
  },
  hide: { perform: hide, enabled: hasPart },
  isolate: { perform: (app) => showOnly(app, selectedPart()), enabled: hasPart },
  showAll: {
    perform: () => useView.setState({ hidden: NO_PART }),
    enabled: (_, { hidden }) => !isEmpty(hidden),
  },

  showFlat: {
    perform: (_, { layout }) => useView.setState({ flat: true, layout: layout === 'mat' ? 'space' : layout }),
    checked: (_, view) => view.flat,
  },
  wholeDepth: toggle('wholeDepth'),
  showLoads: toggle('loads'),
  showIds: toggle('ids'),
  showMemberAxes: toggle('memberAxes'),
} satisfies Record<string, Behaviour>;
