import { css, html, type TemplateResult } from 'lit';
import type { Box, Size, TreemapLayout, TreemapRequest } from '../../index.js';
import { define } from '../controls/define.js';
import { labelledDropDown } from '../controls/drop-down.js';
import type { ColorName } from '../theme/tokens.js';
import { boxAt, neighbourBox, parentsOf, writeLabel } from './boxes.js';
import { inset, type Brush } from './brush.js';
import { CanvasView } from './canvas-view.js';
import { NO_DOCUMENTS } from './view.js';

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

/** For the main element names of one level, and for what lies in them. */
const TINTS: ColorName[] = ['accent', 'string', 'keyword'];

class TreemapView extends CanvasView<Box[]> {
  static override styles = [
    CanvasView.styles,
    css`
      .legend {
        display: flex;
        flex: 1 1 0;
        flex-wrap: wrap;
        gap: 0 10px;
        justify-content: end;
        height: 18px;
        overflow: hidden;
        color: var(--_muted);
        font-size: 12px;
      }
      /* Entries that do not fit wrap out of sight, even the first. */
      .legend::before {
        content: '';
        height: 100%;
      }
      .legend span::before {
        content: '';
        display: inline-block;
        width: 9px;
        height: 9px;
        margin-right: 5px;
        border-radius: 3px;
        background: var(--tint);
        opacity: 0.35;
      }
    `,
  ];

  protected readonly description =
    'Treemap. Arrow keys select a node, Enter zooms in and Backspace zooms out.';
  #options: Omit<TreemapRequest, keyof Size> = { layout: 'squarified', weight: 'nodes' };

  protected targetAt = boxAt;
  protected neighbour = neighbourBox;

  protected loadForSize(size: Size): Promise<Box[]> {
    return this.exploration.ask('treemap', { ...size, ...this.#options });
  }

  protected emptyMessage(boxes: Box[]): string | undefined {
    return boxes.length === 0 ? NO_DOCUMENTS : undefined;
  }

  protected renderTools(boxes: Box[] = []): TemplateResult {
    const set = (change: Partial<TreemapRequest>): void => {
      this.#options = { ...this.#options, ...change };
      this.reload();
    };
    return html`
      ${labelledDropDown('Layout', LAYOUTS, this.#options.layout, (layout) => set({ layout }))}
      ${labelledDropDown('Size', WEIGHTS, this.#options.weight, (weight) => set({ weight }))}
      ${renderLegend(boxes)}
    `;
  }

  protected draw(brush: Brush, boxes: Box[]): void {
    const parents = parentsOf(boxes);
    const tinted = tintedLevel(boxes);
    const tints: ColorName[] = [];
    const inHit = new Set<Box>();
    for (const box of boxes) {
      const area = inset(box, box.width < 30 || box.height < 30 ? 0.5 : 1);
      const isLeaf = !parents.has(box);
      const ownTint = TINTS[tinted.names.indexOf(box.name)] ?? 'muted';
      const tint = box.depth === tinted.depth ? ownTint : (tints[box.parent] ?? 'accent');
      tints.push(tint);
      // Tints add up, so each level is a little deeper than the one around it.
      if (box.hit === 'self' || (box.hit && isLeaf)) {
        brush.fill(area, 'surface');
        brush.fill(area, 'hit', box.hit === 'self' ? 0.52 : 0.24);
        inHit.add(box);
      } else if (inHit.has(boxes[box.parent])) {
        brush.fill(area, 'surface', 0.35);
        inHit.add(box);
      } else brush.fill(area, tint, isLeaf ? 0.15 : 0.055);
      if (box.count === 1 && box.width >= 30 && box.height >= 16) label(brush, box, isLeaf);
    }
    for (const box of boxes) {
      if (box.selected === 'self') brush.outline(box, 'selection', 2);
      else if (box.selected && !parents.has(box)) brush.outline(box, 'selection', 1);
    }
  }
}

/** The first level whose containers have several names, and those names, the roomiest first. */
function tintedLevel(boxes: readonly Box[]): { depth: number; names: string[] } {
  const levels: Map<string, number>[] = [];
  for (const { depth, name, width, height, isText } of boxes) {
    const areas = (levels[depth] ??= new Map());
    if (!isText) areas.set(name, (areas.get(name) ?? 0) + width * height);
  }
  const depth = levels.findIndex((areas) => areas.size > 1);
  const ranked = [...(levels[depth] ?? [])].sort((left, right) => right[1] - left[1]);
  return { depth, names: ranked.slice(0, TINTS.length).map(([name]) => name) };
}

function renderLegend(boxes: readonly Box[]): TemplateResult {
  const entries = tintedLevel(boxes).names.map(
    (name, rank) => html`<span .style=${`--tint: var(--_${TINTS[rank]})`}>${name}</span>`,
  );
  return html`<p class="legend" aria-hidden="true">${entries}</p>`;
}

function label(brush: Brush, box: Box, isLeaf: boolean): void {
  const { x, y, width, height } = box;
  if (isLeaf && !box.isText && box.caption !== '' && height < 64) {
    brush.use('text');
    const top = Math.min(4, (height - 14) / 2);
    brush.writeWrapped(box.caption, {
      x: x + 5,
      y: y + top,
      width: width - 8,
      height: height - top,
    });
    return;
  }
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
