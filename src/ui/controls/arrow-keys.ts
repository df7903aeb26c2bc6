/** The item that a key leads to from the focused one. The arrows go round, Home and End jump. */
export function itemForKey(
  { key, target }: KeyboardEvent,
  items: readonly HTMLElement[],
  arrows: { readonly back: string; readonly on: string },
): HTMLElement | undefined {
  const current = items.indexOf(target as HTMLElement);
  const positions: Record<string, number> = {
    [arrows.back]: current - 1,
    [arrows.on]: (current + 1) % items.length,
    Home: 0,
    End: -1,
  };
  return current >= 0 && key in positions ? items.at(positions[key]) : undefined;
}
