/** A worker has no better sign of its browser's engine than the fields of its errors. */

let sample: Error | undefined;

/** Not made while the script loads: for its stack trace, V8 would parse the whole script again. */
function errorsHave(field: string): boolean {
  sample ??= new Error();
  return field in sample;
}

/** Whether this is Safari's engine. */
export function isWebKit(): boolean {
  return errorsHave('column');
}

export function isFirefox(): boolean {
  return errorsHave('columnNumber');
}
