import { css, html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { valueOf } from './events.js';

/** The positions of the lower and the upper thumb among the stops. */
export type Range = readonly [number, number];

/** The host gives the colour as `--fill`. */
export const rangeStyles = css`
  .range {
    position: relative;
    height: 28px;
    background: linear-gradient(
        to right,
        var(--_border) var(--from),
        var(--fill) var(--from) var(--to),
        var(--_border) var(--to)
      )
      center / calc(100% - 14px) 3px no-repeat;
  }
  .range input {
    position: absolute;
    width: 100%;
    height: 100%;
    margin: 0;
    border-radius: 6px;
    background: none;
    appearance: none;
    pointer-events: none;
  }
  /* At the right end, only the lower thumb can move. */
  .range input.raised {
    z-index: 1;
  }
  ::-webkit-slider-thumb {
    width: 16px;
    height: 16px;
    border: 2px solid var(--fill);
    border-radius: 50%;
    background: var(--_surface);
    appearance: none;
    cursor: grab;
    pointer-events: auto;
  }
  ::-moz-range-thumb {
    border: 2px solid var(--fill);
    border-radius: 50%;
    background: var(--_surface);
    pointer-events: auto;
  }
`;

/** Two thumbs on one track, which cannot pass each other. */
export function rangeSlider(
  label: string,
  stops: readonly number[],
  [from, to]: Range,
  move: (from: number, to: number) => void,
): TemplateResult {
  const last = stops.length - 1;
  const thumb = (name: string, at: number, moved: (stop: number) => void): TemplateResult =>
    html`<input
      type="range"
      class=${name === 'least' && at > last / 2 ? 'raised' : ''}
      max=${last}
      aria-label="${label}, at ${name}"
      aria-valuetext=${stops[at]}
      ?disabled=${last === 0}
      .value=${live(String(at))}
      @input=${(event: Event) => moved(Number(valueOf(event)))}
    />`;
  const share = (stop: number): string => `${(100 * stop) / Math.max(last, 1)}%`;
  return html`<div class="range" .style=${`--from: ${share(from)}; --to: ${share(to)}`}>
    ${thumb('least', from, (stop) => move(Math.min(stop, to), to))}
    ${thumb('most', to, (stop) => move(from, Math.max(stop, from)))}
  </div>`;
}
