import { html, type TemplateResult } from 'lit';
import { Maximize, ZoomIn, ZoomOut } from 'lucide';
import type { Box, NodeKey, Size, TreeDrawing } from '../../index.js';
import { clamp } from '../controls/clamp.js';
import { define } from '../controls/define.js';
import { tool } from '../controls/tool.js';
import { boxAt, neighbourBox, writeLabel } from './boxes.js';
import type { Brush } from './brush.js';
import { CanvasView, type Point } from './canvas-view.js';
import { NO_DOCUMENTS } from './view.js';

const MAX_ZOOM = 100_000;
const ZOOM_STEP = 2;

class TreeView extends CanvasView<TreeDrawing> {
  protected readonly description =
    'Tree. Arrow keys select a node, plus and minus magnify, Enter goes in and Backspace out.';
  #zoom = 1;
  #offset = 0;
  #dragged = 0;
  #scope = '';

  protected override firstUpdated(): void {
    this.canvas.addEventListener('wheel', (event) => this.#wheel(event), { passive: false });
    this.canvas.addEventListener('pointerdown', () => (this.#dragged = 0));
  }

  protected loadForSize(size: Size): Promise<TreeDrawing> {
    const { scope } = this.exploration;
    if (scope !== this.#scope) this.#zoom = 1;
    this.#scope = scope;
    this.#offset = clamp(this.#offset, 0, size.width * (this.#zoom - 1));
    return this.exploration.ask('tree', { ...size, zoom: this.#zoom, offset: this.#offset });
  }

  protected emptyMessage({ boxes }: TreeDrawing): string | undefined {
    return boxes.length === 0 ? NO_DOCUMENTS : undefined;
  }

  protected targetAt({ boxes }: TreeDrawing, point: Point): Box | undefined {
    return boxAt(boxes, point);
  }

  protected neighbour(
    { boxes }: TreeDrawing,
    from: NodeKey | undefined,
    arrow: string,
  ): Box | undefined {
    const box = neighbourBox(boxes, from, arrow);
    const { width } = this.size;
    // Panning ahead brings the next sibling into the drawing.
    if (box && box.width < width) {
      this.#offset += box.x - clamp(box.x, 20, width - box.width - 20);
    }
    return box;
  }

  protected renderTools(drawing: TreeDrawing | undefined): TemplateResult {
    const disabled = this.#zoom === 1;
    const hint = drawing?.cut ? 'Double-click a node for deeper levels' : 'Drag to move sideways';
    return html`
      <span>
        ${tool(ZoomIn, 'Magnify', () => this.#magnify(ZOOM_STEP))}
        ${tool(ZoomOut, 'Reduce', () => this.#magnify(1 / ZOOM_STEP), { disabled })}
        ${tool(Maximize, 'Fit the tree', () => this.#magnify(0), { disabled })}
      </span>
      <span class="muted">${drawing?.cut || !disabled ? hint : ''}</span>
    `;
  }

  protected draw(brush: Brush, { boxes, levels }: TreeDrawing): void {
    const shown = boxes.map((box) => this.#visiblePart(box));
    for (const box of shown) if (box.parent >= 0) drawEdge(brush, shown[box.parent], box);
    levels.forEach((names, depth) => {
      const first = shown.find((box) => box.depth === depth);
      if (first && depth > 0) nameLevel(brush, names, first.y, this.size.width);
    });
    for (const box of shown) {
      brush.fill(box, 'surface');
      if (box.hit === 'self') brush.fill(box, 'hit', box.width < 20 ? 0.9 : 0.55);
      else brush.fill(box, 'accent', box.width < 20 ? 0.3 : 0.16);
      if (box.selected === 'self') brush.outline(box, 'selection', 2);
      if (box.count > 1 || box.width < 28) continue;
      const natural = brush.measure(`${box.name}  `) + brush.measure(box.caption, 600) + 12;
      const width = Math.min(box.width, natural);
      const x = box.x + (box.width - width) / 2;
      writeLabel(brush, box, { ...box, x, width, y: box.y + box.height / 2 });
    }
  }

  protected override pointerMoved(event: PointerEvent): void {
    super.pointerMoved(event);
    if (event.buttons !== 1) return;
    this.#dragged += Math.abs(event.movementX);
    this.#offset -= event.movementX;
    this.reload();
  }

  protected override clicked(event: MouseEvent): void {
    if (this.#dragged < 4) super.clicked(event);
  }

  protected override keyPressed(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey) return;
    if (event.key === '+' || event.key === '=') this.#magnify(ZOOM_STEP);
    else if (event.key === '-') this.#magnify(1 / ZOOM_STEP);
    else super.keyPressed(event);
  }

  /** The box without the gap to its neighbours, and without what lies off the screen. */
  #visiblePart(box: Box): Box {
    const gap = clamp(box.width / 14, 0.6, 4);
    const x = Math.max(box.x + gap, -4);
    const right = Math.min(box.x + box.width - gap, this.size.width + 4);
    return { ...box, x, width: Math.max(1, right - x) };
  }

  /** A plain wheel is left to the page. A pinch on a touchpad arrives with Ctrl. */
  #wheel(event: WheelEvent): void {
    if (event.ctrlKey) this.#magnify(1.5 ** -clamp(event.deltaY / 40, -1, 1), event.offsetX);
    else if (this.#zoom > 1 && event.deltaX !== 0) {
      this.#offset += event.deltaX;
      this.reload();
    } else return;
    event.preventDefault();
  }

  #magnify(factor: number, around = this.#focusPoint()): void {
    const zoom = clamp(this.#zoom * factor, 1, MAX_ZOOM);
    this.#offset = ((this.#offset + around) * zoom) / this.#zoom - around;
    this.#zoom = zoom;
    this.reload();
  }

  #focusPoint(): number {
    const selected = this.data?.boxes.findLast((box) => box.selected);
    const { width } = this.size;
    return selected ? clamp(selected.x + selected.width / 2, 0, width) : width / 2;
  }
}

/** Most boxes are too narrow for a label, so each level says what it holds. */
function nameLevel(brush: Brush, names: readonly string[], top: number, room: number): void {
  const text = brush.fit(names.join(', '), Math.max(200, room * 0.45));
  brush.fill({ x: 10, y: top - 16, width: brush.measure(text) + 8, height: 15 }, 'surface', 0.92);
  brush.use('muted');
  brush.write(text, 14, top - 8, room);
}

function drawEdge(brush: Brush, parent: Box, child: Box): void {
  const to = child.x + child.width / 2;
  // Edges leave from the middle third of the parent, which keeps wide fans apart.
  const from = (2 * (parent.x + parent.width / 2) + to) / 3;
  const top = parent.y + parent.height;
  const middle = (top + child.y) / 2;
  const context = child.selected
    ? brush.use('selection')
    : brush.use(child.hit ? 'hit' : 'muted', child.hit ? 0.9 : 0.3);
  context.lineWidth = child.selected ? 1.6 : 1;
  context.beginPath();
  context.moveTo(from, top);
  context.bezierCurveTo(from, middle, to, middle, to, child.y);
  context.stroke();
}

define('xylite-tree-view', TreeView);
