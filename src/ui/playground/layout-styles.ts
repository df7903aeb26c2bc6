import { css } from 'lit';

export const layoutStyles = css`
  .page {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .panels {
    display: flex;
    flex: 1;
    min-height: 0;
    padding: 0 8px 8px;
  }
  section {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }
  .screens {
    display: flex;
    padding: 0 8px max(8px, env(safe-area-inset-bottom));
  }
  .screens .tabs,
  .screens button {
    flex: 1;
  }
  .screens button {
    height: 40px;
  }
  .welcome {
    border: 1px solid var(--_border);
    border-radius: var(--_radius);
    background: var(--_surface);
  }
  .toast {
    position: absolute;
    bottom: 56px;
    left: 50%;
    z-index: 5;
    display: flex;
    gap: 8px;
    align-items: center;
    width: max-content;
    max-width: min(560px, 94%);
    padding: 6px 6px 6px 14px;
    border: 1px solid var(--_border);
    border-radius: var(--_radius);
    background: var(--_surface);
    box-shadow: var(--_shadow);
    overflow-wrap: anywhere;
    white-space: pre-line;
    translate: -50%;
  }
  /* Above the selection's tools, which have Undo among them. */
  .screens:not([hidden]) ~ .toast {
    bottom: 128px;
  }
  .toast[role='alert'] {
    border-color: var(--_danger);
    background: var(--_danger-soft);
  }
  .dropping {
    position: absolute;
    inset: 8px;
    z-index: 6;
    display: grid;
    place-content: center;
    border: 2px dashed var(--_accent);
    border-radius: var(--_radius);
    background: color-mix(in srgb, var(--_accent-soft) 88%, transparent);
    color: var(--_accent);
    font-size: 20px;
    font-weight: 600;
  }
`;
