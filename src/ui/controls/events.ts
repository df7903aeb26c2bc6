/** Tells the parent element. Only the public elements send events out of their shadow roots. */
export function emit(source: EventTarget, type: string, detail?: unknown): void {
  source.dispatchEvent(new CustomEvent(type, { detail }));
}

/** The value of the form control that an event came from. */
export function valueOf(event: Event): string {
  return (event.target as HTMLInputElement).value;
}

export function isChecked(event: Event): boolean {
  return (event.target as HTMLInputElement).checked;
}
