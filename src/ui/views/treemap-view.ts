import { html, type TemplateResult } from 'lit';
import type { Box, Size, TreemapLayout, TreemapRequest } from '../../index.js';
import { choice } from '../controls/choice.js';
import { define } from '../controls/define.js';
import { boxAt, neighbourBox, NO_ELEMENTS, parentsOf, writeLabel } from './boxes.js';
import { inset, type Brush } from './brush.js';
import { CanvasView } from './canvas-view.js';

const LAYOUTS: [TreemapLayout, string][] = [
  ['squarified', 'Squarified'],
  ['split', 'Split'],
  ['strips', 'Strips'],
  ['slices', 'Slice and dice'],
];

const WEIGHTS: [TreemapRequest['weight'], string][] = [
  ['nodes', 'Nodes'],
  ['text', 'Text length'],
];

export class TreemapView extends CanvasView<Box[]> {
  protected readonly description =
    'Treemap. Arrow keys select a node, Enter zooms in and Backspace zooms out.';
  #options: Omit<TreemapRequest, keyof Size> = { layout: 'squarified', weight: 'nodes' };

  protected targetAt = boxAt;
  protected neighbour = neighbourBox;

  protected loadForSize(size: Size): Promise<Box[]> {
    return this.exploration.ask('treemap', { ...size, ...this.#options });
  }

  protected emptyMessage(boxes: Box[]): string | undefined {
    return boxes.length === 0 ? NO_ELEMENTS : undefined;
  }

  protected renderTools(): TemplateResult {
    const set = (change: Partial<TreemapRequest>): void => {
      this.#options = { ...this.#options, ...change };
      this.reload();
    };
    return html`
      ${choice('Layout', LAYOUTS, this.#options.layout, (layout) => set({ layout }))}
      ${choice('Size', WEIGHTS, this.#options.weight, (weight) => set({ weight }))}
    `;
  }

  protected draw(brush: Brush, boxes: Box[]): void {
    const parents = parentsOf(boxes);
    const inHit = new Set<Box>();
    for (const box of boxes) {
      const area = inset(box, box.width < 30 || box.height < 30 ? 0.5 : 1);
      const isLeaf = !parents.has(box);
      // Tints add up, so each level is a little deeper than the one around it.
      if (box.hit === 'self' || (box.hit && isLeaf)) {
        brush.fill(area, 'surface');
        brush.fill(area, 'hit', box.hit === 'self' ? 0.5 : 0.26);
        inHit.add(box);
      } else if (inHit.has(boxes[box.parent])) {
        brush.fill(area, 'surface', 0.35);
        inHit.add(box);
      } else brush.fill(area, 'accent', 0.075);
      if (box.count === 1 && box.width >= 30 && box.height >= 16) label(brush, box, isLeaf);
    }
    for (const box of boxes) {
      if (box.selected === 'self') brush.outline(box, 'selection', 2);
      else if (box.selected && !parents.has(box)) brush.outline(box, 'selection', 1);
    }
  }
}

function label(brush: Brush, box: Box, isLeaf: boolean): void {
  const { x, y, width, height } = box;
  if (!isLeaf || height < 34) {
    writeLabel(brush, box, { ...box, y: y + Math.min(11, height / 2) });
    return;
  }
  brush.use('text', 0.72);
  brush.write(box.name, x + 5, y + 11, width - 9);
  brush.use('text');
  brush.writeWrapped(box.caption, { x: x + 5, y: y + 18, width: width - 9, height: height - 20 });
}

define('xylite-treemap-view', TreemapView);
