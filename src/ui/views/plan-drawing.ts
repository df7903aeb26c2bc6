import { hierarchy, tree } from 'd3-hierarchy';
import { css, html, svg, type TemplateResult } from 'lit';
import type { PlanStep } from '../../index.js';
import type { Point } from './canvas-view.js';

const CHARACTER_WIDTH = 6.7;
const MAX_CHARACTERS = 26;
const BOX_HEIGHT = 34;
const LEVEL_HEIGHT = 54;
const GAP = 10;
/** A wide plan shrinks this far, and then scrolls. */
const LEAST_SCALE = 0.75;

export const planStyles = css`
  .plan {
    overflow-x: auto;
  }
  .plan svg {
    display: block;
    max-width: 100%;
    height: auto;
    margin: auto;
    font: 11px var(--_mono);
    font-variant-ligatures: none;
    text-anchor: middle;
  }
  .plan path {
    fill: none;
    stroke: var(--_muted);
    opacity: 0.55;
  }
  .plan rect {
    fill: var(--_accent-soft);
  }
  .plan text {
    fill: var(--_text);
  }
  .plan .kind {
    fill: var(--_accent);
    font-weight: 600;
  }
`;

/** A step as people write it, so that shortening it does not cut off the name. */
function abbreviated(detail: string): string {
  return detail
    .replace(/^attribute::attribute\((.+)\)$/, '@$1')
    .replace(/^([\w-]+::)element\((.+)\)$/, '$1$2');
}

/** A label is a kind of expression, then any detail. */
function linesOf({ label }: PlanStep): string[] {
  const [kind, ...rest] = label.split(' ');
  const detail = abbreviated(rest.join(' '));
  const short = detail.length > MAX_CHARACTERS ? `${detail.slice(0, MAX_CHARACTERS - 1)}…` : detail;
  return short === '' ? [kind] : [kind, short];
}

function widthOf(step: PlanStep): number {
  return Math.max(...linesOf(step).map((line) => line.length)) * CHARACTER_WIDTH + 16;
}

function outlineOf({ label, children }: PlanStep): string {
  return children.length === 0 ? label : `${label} (${children.map(outlineOf).join(', ')})`;
}

/** A curve from the foot of a step's box to the top of its operand's. */
function drawEdge(from: Point, to: Point): TemplateResult {
  const top = from.y + BOX_HEIGHT;
  const middle = (top + to.y) / 2;
  const curve = `M${from.x},${top} C${from.x},${middle} ${to.x},${middle} ${to.x},${to.y}`;
  return svg`<path d=${curve} />`;
}

export function drawPlan(plan: PlanStep): TemplateResult {
  const layOut = tree<PlanStep>()
    .nodeSize([1, LEVEL_HEIGHT])
    .separation((left, right) => (widthOf(left.data) + widthOf(right.data)) / 2 + GAP);
  const steps = layOut(hierarchy(plan)).descendants();
  const left = Math.min(...steps.map(({ x, data }) => x - widthOf(data) / 2));
  const width = Math.max(...steps.map(({ x, data }) => x + widthOf(data) / 2)) - left;
  const height = Math.max(...steps.map(({ y }) => y)) + BOX_HEIGHT;
  const shapes = steps.map(({ x, y, data, parent }) => {
    const [kind, detail] = linesOf(data);
    return svg`
      ${parent && drawEdge(parent, { x, y })}
      <g transform="translate(${x},${y})">
        <title>${data.label}</title>
        <rect x=${-widthOf(data) / 2} width=${widthOf(data)} height=${BOX_HEIGHT} rx="6" />
        <text class="kind" y=${detail ? 14 : 21}>${kind}</text>
        <text y="27">${detail}</text>
      </g>`;
  });
  return html`<div class="plan" tabindex="0" role="img" aria-label="Plan: ${outlineOf(plan)}">
    <svg
      .style=${`min-width: ${width * LEAST_SCALE}px`}
      width=${width}
      height=${height}
      viewBox="${left} 0 ${width} ${height}"
    >
      ${shapes}
    </svg>
  </div>`;
}
