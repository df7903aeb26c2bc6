import type { SystemFiles } from '../../catalog/system-files.js';
import { ExtensionPoint } from '../../registry/extension-point.js';
import type { ModuleSource, Resource } from '../../xquery/context/dynamic-context.js';

/** How the resolver finds what is installed in the store. */
export interface InstalledModules {
  modules(files: SystemFiles, namespace: string): ModuleSource[];
  file(files: SystemFiles, uri: string): Resource | undefined;
}

export const installedModules = new ExtensionPoint<InstalledModules>();
