/** Jobs that are stored, and started whenever the store is opened. */
import { SERVICES_FOLDER, type SystemFiles } from '../../interface/index.js';
import type { ScheduleOptions } from './schedule.js';

/** Stored as JSON. */
export interface Service extends ScheduleOptions {
  readonly id: string;
  readonly query: string;
  readonly baseUri?: string;
  readonly log?: string;
}

export function listServices(files: SystemFiles): Service[] {
  const decoder = new TextDecoder();
  return files
    .list(SERVICES_FOLDER)
    .map((id) => JSON.parse(decoder.decode(files.read(SERVICES_FOLDER, id))) as Service);
}

export function saveService(files: SystemFiles, service: Service): void {
  files.write(SERVICES_FOLDER, service.id, new TextEncoder().encode(JSON.stringify(service)));
}

export function deleteService(files: SystemFiles, id: string): void {
  if (files.read(SERVICES_FOLDER, id)) files.write(SERVICES_FOLDER, id, undefined);
}
