/** A chart as SVG, so that it follows the theme and each mark has a tooltip. */
import { css, svg, type SVGTemplateResult } from 'lit';
import type { Axis, Chart, ChartPoint, Rectangle, Size } from '../../index.js';

/** In pixels: what a character of a label takes at most. */
const CHARACTER = 6.6;
const WIDEST_BAR = 64;
const SLANTED_LABEL = 14;
/** A line with more points than this shows none of them. */
const MARKED_POINTS = 60;

export const drawingStyles = css`
  svg.chart {
    position: absolute;
    inset: 0;
    font-size: 11px;
  }
  text {
    fill: var(--_muted);
    dominant-baseline: middle;
  }
  .name {
    fill: var(--_text);
    font-weight: 600;
  }
  .grid {
    stroke: var(--_border);
    shape-rendering: crispEdges;
  }
  .mark {
    fill: var(--series);
  }
  .mark:hover {
    stroke: var(--_text);
    opacity: 1;
  }
  .points .mark {
    opacity: 0.65;
  }
  .unmarked .mark {
    opacity: 0;
  }
  .unmarked .mark:hover {
    opacity: 1;
  }
  polyline {
    fill: none;
    stroke: var(--series);
    stroke-linejoin: round;
    stroke-width: 2;
  }
  [data-series='0'] {
    --series: var(--_accent);
  }
  [data-series='1'] {
    --series: var(--_hit);
  }
  [data-series='2'] {
    --series: var(--_selection);
  }
  [data-series='3'] {
    --series: var(--_keyword);
  }
  [data-series='4'] {
    --series: var(--_danger);
  }
  [data-series='5'] {
    --series: var(--_comment);
  }
`;

export const formatValue = (value: number): string =>
  value.toLocaleString('en', { maximumSignificantDigits: 12 });

const widthOf = (ticks: Axis['ticks']): number =>
  CHARACTER * Math.max(1, ...ticks.map(({ label }) => label.length));

const shortened = (label: string): string =>
  label.length > SLANTED_LABEL ? `${label.slice(0, SLANTED_LABEL - 1)}…` : label;

export function drawChart(
  chart: Chart,
  axes: NonNullable<Chart['axes']>,
  size: Size,
): SVGTemplateResult {
  const left = Math.max(widthOf(axes.y.ticks) + 18, 34);
  const width = Math.max(1, size.width - left - 22);
  const { ticks } = axes.x;
  const room = ticks.length > 1 ? (ticks[1].at - ticks[0].at) * width : width;
  // The names of bars lean rather than be left out. Those on a scale can be guessed.
  const isSlanted = chart.kind === 'bars' && widthOf(ticks) + 6 > room;
  const below = isSlanted ? 30 + 0.6 * Math.min(widthOf(ticks), SLANTED_LABEL * CHARACTER) : 38;
  const frame = { x: left, y: 8, width, height: Math.max(1, size.height - 8 - below) };
  const every = Math.ceil((isSlanted ? 20 : widthOf(ticks) + 8) / room);
  const bottom = frame.y + frame.height;

  const levels = axes.y.ticks.map(({ at, label }) => {
    const y = bottom - at * frame.height;
    return svg`<line class="grid" x1=${left} x2=${left + width} y1=${y} y2=${y} />
      <text x=${left - 8} y=${y} text-anchor="end">${label}</text>`;
  });
  const labels = ticks
    .filter((_, index) => index % every === 0)
    .map(({ at, label }) => {
      const x = left + at * width;
      const fitting = Math.min(x, size.width - (label.length * CHARACTER) / 2);
      return isSlanted
        ? svg`<text class="tick" transform="translate(${x + 3} ${bottom + 6}) rotate(-40)" text-anchor="end">${shortened(label)}</text>`
        : svg`<text class="tick" x=${fitting} y=${bottom + 11} text-anchor="middle">${label}</text>`;
    });
  return svg`${levels}${labels}
    <text class="name" x=${size.width - 12} y=${size.height - 9} text-anchor="end">${axes.x.label} →</text>
    ${chart.series.map((_, index) => drawSeries(chart, index, frame))}`;
}

function drawSeries(chart: Chart, index: number, frame: Rectangle): SVGTemplateResult {
  const { kind, series, zero, shown } = chart;
  const { label, points } = series[index];
  const across = ({ x }: ChartPoint): number => frame.x + x * frame.width;
  const up = (y: number): number => frame.y + (1 - y) * frame.height;
  const tip = (point: ChartPoint): SVGTemplateResult =>
    svg`<title>${point.label}: ${formatValue(point.value)} (${label})</title>`;
  const width = Math.min(WIDEST_BAR, (0.8 * frame.width) / shown / series.length);
  const bar = (point: ChartPoint): SVGTemplateResult =>
    svg`<rect class="mark" x=${across(point) + (index - series.length / 2) * width} width=${width}
      y=${up(Math.max(point.y, zero))} height=${Math.max(1, Math.abs(point.y - zero) * frame.height)}
    >${tip(point)}</rect>`;
  const dot = (point: ChartPoint): SVGTemplateResult =>
    svg`<circle class="mark" cx=${across(point)} cy=${up(point.y)} r=${points.length > 500 ? 2.5 : 3.5}>${tip(point)}</circle>`;
  const corners =
    kind === 'line' && points.map((point) => `${across(point)},${up(point.y)}`).join(' ');
  const look = kind === 'line' && points.length > MARKED_POINTS ? 'unmarked' : kind;
  return svg`<g class=${look} data-series=${index}>
    ${corners ? svg`<polyline points=${corners} />` : ''}${points.map(kind === 'bars' ? bar : dot)}
  </g>`;
}
