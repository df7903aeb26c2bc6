import type { NodeKey, TextPage, TextPosition, TextRequest } from '../../interface/index.js';
import { PAGE_LENGTH, PageWriter, Ruler, type Writer } from './page-writer.js';
import type { Scene } from './scene.js';

const PAGE_ITEMS = 1000;
/** How many characters come before a node that a page is turned to. */
const CONTEXT = 400;

/** Items that can be printed one by one, so that a page costs the same in any long list. */
export interface Printable {
  readonly items: number;
  print(index: number, writer: Writer): void;
  /** The first item that is the node or holds it, or -1. */
  find(key: NodeKey): number;
}

export function pageOf(content: Printable, scene: Scene, request: TextRequest): TextPage {
  const { from, backwards, reveal } = request;
  if (backwards) return pageFrom(content, scene, startBefore(content, from));
  const page = pageFrom(content, scene, from.item < content.items ? from : { item: 0, offset: 0 });
  const key = reveal && (reveal === 'hits' ? scene.hits : scene.selection).shown.at(0);
  if (key === undefined || page.nodes.some((node) => node.key === key)) return page;
  const item = content.find(key);
  if (item < 0) return page;
  const ruler = new Ruler({ key });
  content.print(item, ruler);
  return ruler.full ? pageFrom(content, scene, { item, offset: ruler.startFor(CONTEXT) }) : page;
}

function pageFrom(content: Printable, scene: Scene, from: TextPosition): TextPage {
  const { items } = content;
  const writer = new PageWriter();
  let item = from.item;
  for (; item < items && item < from.item + PAGE_ITEMS && writer.hasRoom; item++) {
    writer.startItem(item, item === from.item ? from.offset : 0);
    content.print(item, writer);
  }
  const following = item < items ? { item, offset: 0 } : undefined;
  const next = writer.full ? { item: item - 1, offset: writer.offset } : following;
  return { ...writer.finish((key) => scene.marksOf(key)), items, from, lastItem: item - 1, next };
}

/** The start of the page that ends at a position. */
function startBefore(content: Printable, end: TextPosition): TextPosition {
  const last = Math.min(end.offset > 0 ? end.item : end.item - 1, content.items - 1);
  const first = Math.max(0, last - PAGE_ITEMS + 1);
  let room = PAGE_LENGTH;
  for (let item = last; item >= first; item--) {
    const ruler = new Ruler(item === end.item ? end : {});
    content.print(item, ruler);
    if (ruler.offset >= room) return { item, offset: ruler.startFor(room) };
    room -= ruler.offset + 1;
    if (room === 0) return { item, offset: 0 };
  }
  return { item: first, offset: 0 };
}
