import { css, unsafeCSS } from 'lit';

/** Each colour in the light and the dark theme. A page overrides one as `--xylite-NAME`. */
const COLORS = {
  background: ['#f4f4f1', '#111514'],
  surface: ['#ffffff', '#181d1c'],
  raised: ['#f8f8f6', '#1e2423'],
  border: ['#e0e1dc', '#2c3432'],
  text: ['#1d2422', '#e3e8e6'],
  muted: ['#5a6460', '#9ba7a3'],
  accent: ['#0d6e5f', '#5fd0b8'],
  'on-accent': ['#ffffff', '#06231d'],
  'accent-soft': ['#e3f1ed', '#1b332e'],
  hit: ['#f0a728', '#e0a23c'],
  'hit-soft': ['#fdf0d3', '#3a2f18'],
  selection: ['#2f62d9', '#86abff'],
  'selection-soft': ['#e4ecfd', '#1f2c47'],
  danger: ['#b42b22', '#ff978c'],
  'danger-soft': ['#fdeeec', '#38201e'],
  keyword: ['#8b3bb0', '#d3a2f2'],
  tag: ['#0d6a5c', '#6fd4be'],
  attribute: ['#85540a', '#e5bd7a'],
  string: ['#2456b8', '#9dbdff'],
  number: ['#ad3d14', '#f5a27e'],
  comment: ['#606a66', '#93a09b'],
} as const;

export type ColorName = keyof typeof COLORS;
export const COLOR_NAMES = Object.keys(COLORS) as ColorName[];

const colors = Object.entries(COLORS)
  .map(
    ([name, [light, dark]]) => `--_${name}: var(--xylite-${name}, light-dark(${light}, ${dark}));`,
  )
  .join('\n');

/** For the three public elements. Those inside them inherit the private `--_` properties. */
export const tokens = css`
  :host {
    ${unsafeCSS(colors)}
    --_font: var(--xylite-font, system-ui, -apple-system, 'Segoe UI', sans-serif);
    --_mono: var(--xylite-font-mono, ui-monospace, 'SF Mono', Menlo, Consolas, monospace);
    --_radius: var(--xylite-radius, 8px);
    --_hover: color-mix(in srgb, var(--_text) 6%, transparent);
    --_shadow: 0 10px 32px rgb(0 0 0 / 0.16), 0 1px 3px rgb(0 0 0 / 0.1);
    color: var(--_text);
    font: 13px/1.45 var(--_font);
    text-align: start;
  }
  :host([theme='light']) {
    color-scheme: light;
  }
  :host([theme='dark']) {
    color-scheme: dark;
  }
  :host([theme='auto']) {
    color-scheme: light dark;
  }
`;
