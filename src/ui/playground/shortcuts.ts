import type { Destination } from '../../index.js';
import type { Workbench } from '../state/workbench.js';

const ALT_KEYS: Record<string, Destination> = {
  ArrowLeft: 'back',
  ArrowRight: 'forward',
  ArrowUp: 'up',
  Home: 'root',
};

/** The keys that work everywhere in the playground, unless a panel has used them. */
export function handleShortcut(
  event: KeyboardEvent,
  workbench: Workbench,
  focusInputBar: () => void,
): void {
  if (event.defaultPrevented) return;
  const { key, altKey, ctrlKey, metaKey } = event;
  const { exploration } = workbench;
  const source = event.composedPath()[0] as Element;
  const isTyping = source.matches('input, select, [contenteditable=true]');
  if (key === 'F6') focusInputBar();
  else if (key === 'F1') workbench.dialogs.show({ kind: 'help' });
  else if (key === 'Enter' && (ctrlKey || metaKey)) void workbench.runTab();
  else if (key === 'Escape' && exploration.running) exploration.stop();
  else if (altKey && key in ALT_KEYS && !isTyping) void exploration.navigate(ALT_KEYS[key]);
  else return;
  event.preventDefault();
}
