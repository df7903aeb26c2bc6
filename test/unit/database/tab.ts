import type { Service, ServiceEvent } from '../../../src/database/protocol/calls.js';
import { openService } from '../../../src/database/service.js';
import extensions from '../../../src/standard-extensions.js';
import type { Storage } from '../../../src/storage/storage.js';

/** A service on a storage that it may share with others, and that hears nothing from them. */
export class Tab {
  private constructor(
    readonly service: Service,
    readonly events: ServiceEvent[],
  ) {}

  static async open(storage: Storage, network = false): Promise<Tab> {
    const events: ServiceEvent[] = [];
    const options = {
      name: 'test',
      storage: 'memory',
      durability: 'strict',
      network,
    } as const;
    return new Tab(
      await openService(options, (event) => events.push(event), { storage, extensions }),
      events,
    );
  }

  query(text: string, transaction?: number): Promise<string> {
    return this.service.call('serialize', { text, transaction });
  }

  put(database: string, path: string, content: string | Uint8Array, transaction?: number) {
    const options = { format: typeof content === 'string' ? 'xml' : 'binary' };
    return this.service.call('put', { database, files: [{ path, content, options }], transaction });
  }
}
