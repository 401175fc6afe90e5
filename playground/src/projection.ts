// From Å to pixels. The view has no perspective, so four points tell where all others fall.

import type { Vector } from './engine';

export type Point = [number, number];

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export class Projection {
  /** Pixels for each Å. */
  readonly scale: number;
  private readonly right: Vector;
  private readonly down: Vector;
  private readonly shift: Point;

  constructor([x, y, z]: Vector, onScreen: (point: Vector) => Point) {
    const [middle, a, b, c] = [onScreen([x, y, z]), onScreen([x + 1, y, z]), onScreen([x, y + 1, z]), onScreen([x, y, z + 1])];
    const row = (side: 0 | 1): Vector => [a[side] - middle[side], b[side] - middle[side], c[side] - middle[side]];
    this.right = row(0);
    this.down = row(1);
    this.shift = [middle[0] - dot(this.right, [x, y, z]), middle[1] - dot(this.down, [x, y, z])];
    this.scale = Math.hypot(...this.right);
  }

  point(position: Vector): Point {
    return [dot(this.right, position) + this.shift[0], dot(this.down, position) + this.shift[1]];
  }

  /** Grows away from the eye. */
  depth(position: Vector): number {
    const [r, d] = [this.right, this.down];
    return dot([r[1] * d[2] - r[2] * d[1], r[2] * d[0] - r[0] * d[2], r[0] * d[1] - r[1] * d[0]], position);
  }

  /** Two conjugate half-axes of the outline of an ellipsoid. */
  outline(radii: Vector): [Point, Point] {
    const stretched = (row: Vector): Vector => [row[0] * radii[0], row[1] * radii[1], row[2] * radii[2]];
    const [across, down] = [stretched(this.right), stretched(this.down)];
    const width = Math.hypot(...across);
    const slant = dot(across, down) / width;
    return [[width, slant], [0, Math.sqrt(Math.max(dot(down, down) - slant ** 2, 0))]];
  }

  /** The half-axis of this length along x, y or z. */
  axis(index: 0 | 1 | 2, length: number): Point {
    return [this.right[index] * length, this.down[index] * length];
  }
}
