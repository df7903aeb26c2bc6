import { expect } from 'vitest';
import type { DatabaseResource } from '../../../src/database/model/resources.js';
import { serializeNode } from '../../../src/formats/serialize/serialize.js';
import type { Storage } from '../../../src/storage/storage.js';
import { changesSince, Follower, historyOf } from './feed.js';

interface Copy {
  readonly contents: Map<string, string>;
  since: number;
}

function contentOf(resource: DatabaseResource): string {
  return resource.type === 'xml' ? serializeNode(resource.content()) : resource.bytes.join();
}

/** Copies of a store's databases, by epoch, that learn of changes only by their numbers. */
export class Mirror {
  readonly #follower: Follower;
  readonly #copies = new Map<string, Copy>();

  constructor(readonly storage: Storage) {
    this.#follower = new Follower(storage);
  }

  async catchUpAndCompare(name: string): Promise<void> {
    const database = await this.#follower.read(name);
    expect(historyOf(database)).toEqual(historyOf(await new Follower(this.storage).read(name)));
    const copy = this.#copies.get(database.id) ?? { contents: new Map(), since: 0 };
    this.#copies.set(database.id, copy);
    for (const { path, sequence, deleted } of changesSince(database, copy.since)) {
      expect(sequence).toBeGreaterThan(copy.since);
      copy.since = sequence;
      if (deleted) copy.contents.delete(path);
      else copy.contents.set(path, contentOf(database.resourcesAt(path)[0]));
    }
    expect(copy.since).toBeLessThanOrEqual(database.history.sequence);
    const actual = database.resources().map((each) => [each.path, contentOf(each)] as const);
    expect(copy.contents).toEqual(new Map(actual));
  }
}
