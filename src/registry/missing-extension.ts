import { XyliteError } from '../errors/xylite-error.js';
import { activeProvisions, type ExtensionPoint } from './extension-point.js';

/** Says which extension `feature` needs, and how to get it. */
export function extensionAdvice(name: string, feature: string): string {
  const failure = activeProvisions().failures.get(name);
  const remedy =
    failure ??
    `Add import { ${name} } from 'xylite/extensions/${name}', and open({ extensions: [${name}] }).`;
  return `${feature} needs the extension ${name}. ${remedy}`;
}

export function missingExtension(name: string, feature: string): XyliteError {
  return new XyliteError('xylite:extension', extensionAdvice(name, feature));
}

/** What the extension `name` provides at a point that only it serves. */
export function requireFrom<T>(point: ExtensionPoint<T>, name: string, feature: string): T {
  const value = point.first();
  if (value === undefined) throw missingExtension(name, feature);
  return value;
}
