import type { NewResource } from '../../catalog/operations.js';
import type { Provenance } from '../../formats/common/file-layout.js';
import type { DatabaseResource } from '../model/resources.js';

/** A resource with what it takes over from the one that it replaces: its place in an archive. */
export function succeeding(former: DatabaseResource, resource: NewResource): NewResource {
  const { entry }: Provenance = former.metadata ?? {};
  return { ...resource, entry: resource.entry ?? entry };
}
