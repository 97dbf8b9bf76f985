/** A desk for the tools without a window: a document, a selection, and a view with 50 pixels to the metre. */
import { selectTool } from '../../../src-renderer/tools/selectTool.ts';
import { Targets } from '../../../src-renderer/tools/targets.ts';
import {
  FIRST_OPTIONS,
  type Desk,
  type Operation,
  type Pointer,
  type State,
} from '../../../src-renderer/tools/tool.ts';
import { globalPlane } from '../../../src-renderer/tools/workPlane.ts';
import { onScreen, type Sight } from '../../../src-renderer/view2d/layer.ts';
import { viewAxes, viewpoint } from '../../../src-shared/drawing/viewpoint.ts';
import type { Vector } from '../../../src-shared/geometry/vector.ts';
import { emptyDocument } from '../../../src-shared/model/model.ts';
import { resolveModel } from '../../../src-shared/model/validate.ts';
import { withMember } from '../../../src-shared/modelling/draw.ts';
import { NO_PART, type Part } from '../../../src-shared/modelling/part.ts';

export class TestDesk implements Desk {
  document = emptyDocument();
  selected = NO_PART;
  options = FIRST_OPTIONS;
  plane = globalPlane('xz');
  readonly steps: string[] = [];
  readonly sight: Sight;
  state = selectTool(this);

  /** Each line is x and z of its start and its end. */
  constructor(view: Sight['view'], ...lines: number[][]) {
    const axes = view === '2d' ? this.plane.axes : viewAxes(viewpoint('isometric', undefined));
    this.sight = { view, axes, size: { width: 800, height: 600 }, pixelsPerMetre: 50, centre: [3, 0, 2] };
    for (const [x0, z0, x1, z1] of lines)
      this.document = withMember(this.document, [x0, 0, z0], [x1, 0, z1], {}).document;
  }

  get targets() {
    return new Targets(resolveModel(this.document), () => true);
  }

  get points() {
    return this.document.nodes.map(({ at }) => at);
  }

  select(part: Part) {
    this.selected = part;
  }

  commit(label: string, operation: Operation) {
    const outcome = operation(this.document);
    this.document = 'format' in outcome ? outcome : outcome.document;
    this.steps.push(label);
  }

  /** Two pixels off, as a hand would be. */
  pointer(point: Vector): Pointer {
    const [x, y] = onScreen(this.sight, point);
    return { at: [x + 2, y - 1], sight: this.sight, mode: 'replace' };
  }

  go(next: State | null | undefined) {
    if (next !== undefined) this.state = next ?? selectTool(this);
    return this;
  }

  move = (...point: Vector) => this.go(this.state.move?.(this.pointer(point)));
  press = (...point: Vector) => this.move(...point).go(this.state.press?.(this.pointer(point)));
  release = (...point: Vector) => this.move(...point).go(this.state.release?.(this.pointer(point)));
  click = (...point: Vector) => this.press(...point).release(...point);
  type = (text: string) => this.go(this.state.enter?.(text));
  escape = () => this.go(this.state.escape());
}
