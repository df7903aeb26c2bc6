import { css } from 'lit';

/** The controls and small layouts that all elements share. */
export const base = css`
  :host,
  *,
  *::before,
  *::after {
    box-sizing: border-box;
    scrollbar-width: thin;
    scrollbar-color: color-mix(in srgb, var(--_muted) 45%, transparent) transparent;
  }
  :host([hidden]),
  [hidden] {
    display: none !important;
  }
  :focus-visible {
    outline: 2px solid var(--_accent);
    outline-offset: -2px;
  }
  h1,
  h2,
  h3,
  p,
  ul,
  dl,
  dd {
    margin: 0;
    padding: 0;
    font-size: inherit;
  }
  ul {
    list-style: none;
  }
  code,
  pre {
    font: 12px/1.55 var(--_mono);
    font-variant-ligatures: none;
  }
  .icon {
    flex: none;
    width: 16px;
    height: 16px;
  }

  button,
  input,
  select,
  textarea {
    min-width: 0;
    color: inherit;
    font: inherit;
    accent-color: var(--_accent);
  }
  button {
    display: inline-flex;
    flex: none;
    gap: 6px;
    align-items: center;
    justify-content: center;
    min-width: 28px;
    height: 28px;
    padding: 0 9px;
    border: 1px solid transparent;
    border-radius: 6px;
    background: none;
    font-weight: 500;
    white-space: nowrap;
    cursor: pointer;
  }
  button:hover:enabled {
    background: var(--_hover);
  }
  button:disabled {
    opacity: 0.4;
    cursor: default;
  }
  button.tool {
    padding: 0;
    color: var(--_muted);
  }
  button.outlined {
    border-color: var(--_border);
    background: var(--_surface);
  }
  button[aria-pressed='true'],
  button[aria-pressed='true']:hover:enabled {
    background: var(--_accent-soft);
    color: var(--_accent);
  }
  button.primary {
    --fill: var(--_accent);
    padding: 0 12px;
    background: var(--fill);
    color: var(--_on-accent);
    font-weight: 600;
    outline-offset: 2px;
  }
  button.primary.danger {
    --fill: var(--_danger);
  }
  button.primary:hover:enabled {
    background: color-mix(in srgb, var(--fill) 86%, var(--_text));
  }
  input:not([type='checkbox'], [type='range']),
  select,
  textarea {
    height: 28px;
    padding: 0 8px;
    border: 1px solid var(--_border);
    border-radius: 6px;
    background: var(--_surface);
    text-overflow: ellipsis;
  }
  select {
    padding: 0 4px;
  }
  textarea {
    height: auto;
    padding: 8px;
    font: 12px/1.55 var(--_mono);
    resize: vertical;
  }
  ::placeholder {
    color: var(--_muted);
    font-size: 13px;
    opacity: 1;
  }
  label {
    display: inline-flex;
    gap: 6px;
    align-items: center;
    min-width: 0;
  }

  .bar {
    display: flex;
    flex: none;
    gap: 4px;
    align-items: center;
    min-width: 0;
    min-height: 38px;
    padding: 4px 8px;
  }
  .bar.wraps {
    flex-wrap: wrap;
    gap: 4px 10px;
    container-type: inline-size;
  }
  .bar label > span {
    color: var(--_muted);
  }
  .bar.wraps select {
    max-width: clamp(98px, 18cqw, 150px);
  }
  .spacer {
    flex: 1;
  }
  .muted {
    color: var(--_muted);
  }
  .clipped {
    min-width: 0;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .heading {
    color: var(--_muted);
    font-size: 11px;
    font-weight: 600;
    letter-spacing: 0.05em;
    text-transform: uppercase;
  }
  .empty {
    display: grid;
    flex: 1;
    gap: 8px;
    place-content: center;
    justify-items: center;
    padding: 20px;
    color: var(--_muted);
    text-align: center;
  }
  .notice {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    gap: 6px 10px;
    align-items: center;
    padding: 9px 12px;
    background: var(--_hit-soft);
    overflow-wrap: anywhere;
  }
  .notice.error {
    background: var(--_danger-soft);
  }
  .notice p {
    flex: 1 1 240px;
  }
  .notice.error p {
    white-space: pre-line;
  }
  .notice.error code {
    color: var(--_danger);
    font-weight: 600;
  }
  .unseen {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
    white-space: nowrap;
  }
  @media (pointer: coarse) {
    button {
      min-width: 34px;
      height: 34px;
    }
    /* Safari zooms the page when a smaller field gets the focus. */
    input,
    textarea {
      font-size: 16px;
    }
  }
`;

/** An element that fills its place and stacks its children. */
export const column = css`
  :host {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }
`;
