/** What the treemap and the tree have in common. */
import type { Box, NodeKey, Rectangle } from '../../index.js';
import { contains, type Brush } from './brush.js';
import type { Point } from './canvas-view.js';

/** The innermost box at the point. */
export function boxAt(boxes: readonly Box[], { x, y }: Point): Box | undefined {
  return boxes.findLast((box) => contains(box, x, y));
}

/** Left and right lead to siblings, up to the parent and down to the first child. */
export function neighbourBox(
  boxes: readonly Box[],
  from: NodeKey | undefined,
  arrow: string,
): Box | undefined {
  const index = boxes.findIndex((box) => box.key === from);
  if (index < 0) return boxes[0];
  const { parent } = boxes[index];
  if (arrow === 'ArrowUp') return boxes[parent];
  if (arrow === 'ArrowDown') return boxes.find((box) => box.parent === index);
  const sibling = boxes[index + (arrow === 'ArrowLeft' ? -1 : 1)];
  return sibling?.parent === parent ? sibling : undefined;
}

/** The boxes that have boxes in or below them. */
export function parentsOf(boxes: readonly Box[]): Set<Box> {
  return new Set(boxes.map((box) => boxes[box.parent]));
}

/** The caption, with the name before it if both fit. */
export function writeLabel(brush: Brush, box: Box, { x, y, width }: Rectangle): void {
  const { name, caption } = box;
  const room = width - 10;
  const both = brush.measure(`${name}  `) + brush.measure(caption, 600) <= room;
  let left = x + 5;
  brush.use('text', 0.72);
  if (both || caption === '') left += brush.write(name, left, y, room) + 5;
  brush.use('text');
  brush.write(caption, left, y, x + width - 4 - left, 600);
}
