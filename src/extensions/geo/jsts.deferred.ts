import Exception from 'jsts/java/lang/Exception.js';
import Distance from 'jsts/org/locationtech/jts/algorithm/Distance.js';
import Orientation from 'jsts/org/locationtech/jts/algorithm/Orientation.js';
import Coordinate from 'jsts/org/locationtech/jts/geom/Coordinate.js';
import Envelope from 'jsts/org/locationtech/jts/geom/Envelope.js';
import GeometryFactory from 'jsts/org/locationtech/jts/geom/GeometryFactory.js';
import 'jsts/org/locationtech/jts/monkey.js';
import type { Jsts } from './geometry.js';

/** Every long computation keeps calling at least one of these. */
const PRIMITIVES: [owner: object, method: string][] = [
  [Orientation, 'index'],
  [Distance, 'pointToSegment'],
  [Distance, 'segmentToSegment'],
  [Envelope, 'intersects'],
  [Envelope.prototype, 'distance'],
  [Envelope.prototype, 'intersects'],
  [Coordinate.prototype, 'distance'],
];

let isCounting = false;

function countSteps(step: () => void): void {
  if (isCounting) return;
  isCounting = true;
  for (const [owner, name] of PRIMITIVES) {
    const methods = owner as Record<string, (...args: unknown[]) => unknown>;
    const original = methods[name];
    methods[name] = function (this: unknown, ...args) {
      step();
      return original.apply(this, args);
    };
  }
}

const jsts: Jsts = {
  factory: new GeometryFactory() as unknown as Jsts['factory'],
  coordinate: (x, y, z) => new Coordinate(x, y, z) as unknown as ReturnType<Jsts['coordinate']>,
  isRefusal: (thrown): thrown is Error => thrown instanceof Exception,
  countSteps,
};

export default (): Jsts => jsts;
