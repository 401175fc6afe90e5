// What the input does, drawn flat over the molecule. So a keystroke costs no new scene, and nothing is hidden.

import { shape } from './dom';
import type { Measure, Picture, Wall } from './engine';
import type { Point, Projection } from './projection';

/** With more in view, only the atoms that something is about get their numbers. */
const MOST_NUMBERS = 150;
const MOST_LABELS = 30;
/** In Å. They differ so that one atom can show them all. */
const RINGS = { fixed: 0.38, restrained: 0.45, biased: 0.52 };
const GLOW = 0.62;
const LINE_HEIGHT = 16;

export interface Scene {
  picture: Picture;
  /** That of the cursor. */
  line: number;
  picked: number[];
}

export function marked({ marks }: Picture, kind: string): number[] {
  return [...new Set(marks.filter((mark) => mark.kind === kind).flatMap(({ atoms }) => atoms))].sort((a, b) => a - b);
}

function lit({ picture: { marks, walls, measures }, line }: Scene): number[] {
  const own = [...[...marks, ...walls].filter((item) => item.line === line), ...measures.filter(({ lines }) => lines.includes(line))];
  return [...new Set(own.flatMap(({ atoms }) => atoms))];
}

const pair = ([x, y]: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;

function ellipse([x, y]: Point, [a, b]: [Point, Point]): string {
  const at = (angle: number): string => pair([x + a[0] * Math.cos(angle) + b[0] * Math.sin(angle), y + a[1] * Math.cos(angle) + b[1] * Math.sin(angle)]);
  return `M${Array.from({ length: 72 }, (_, step) => at((step * Math.PI) / 36)).join(' ')}Z`;
}

function wall({ centre, radii }: Wall, view: Projection): SVGElement[] {
  const [middle, x, y, z] = [view.point(centre), view.axis(0, radii[0]), view.axis(1, radii[1]), view.axis(2, radii[2])];
  return [
    shape('path', 'wall', { d: ellipse(middle, view.outline(radii)) }),
    shape('path', 'meridians', { d: ellipse(middle, [x, y]) + ellipse(middle, [y, z]) + ellipse(middle, [z, x]) }),
  ];
}

export function draw(scene: Scene, view: Projection, [width, height]: Point): SVGElement[] {
  const { picture, picked, line } = scene;
  const points = picture.atoms.map(({ position }) => view.point(position));
  const at = (atoms: number[]): Point[] => atoms.flatMap((atom) => points.slice(atom - 1, atom));
  const rings = (name: string, atoms: number[], size: number): SVGElement => {
    const radius = Math.max(size * view.scale, 3);
    const ring = ([x, y]: Point): string => `M${pair([x - radius, y])}a${pair([radius, radius])} 0 1 1 0,0.1`;
    return shape('path', name, { d: at(atoms).map(ring).join(''), 'data-atoms': atoms.join(',') });
  };
  const isOwn = ({ lines }: Measure): boolean => lines.includes(line);
  const measures = picture.measures.filter(({ atoms }) => at(atoms).length === atoms.length);
  const chain = (measure: Measure): SVGElement => shape('path', isOwn(measure) ? 'measure own' : 'measure', { d: `M${at(measure.atoms).map(pair).join(' ')}` });

  // Labels stand in a column, clear of the atoms, each with a thread to its place.
  const label = (measure: Measure, row: number): SVGElement[] => {
    const ends = at(measure.atoms.length === 2 ? measure.atoms : measure.atoms.slice(1, -1));
    const mean = (side: 0 | 1): number => ends.reduce((sum, point) => sum + point[side], 0) / ends.length;
    const y = LINE_HEIGHT * (row + 1);
    return [
      shape('path', 'thread', { d: `M${pair([8, y + 3])}h60L${pair([mean(0), mean(1)])}` }),
      shape('text', isOwn(measure) ? 'value own' : 'value', { x: 8, y }, `${measure.atoms.join('-')}: ${measure.label}`),
    ];
  };
  const room = Math.min(MOST_LABELS, Math.floor(height / LINE_HEIGHT / 2));
  const labelled = measures.length > room ? measures.filter(isOwn) : measures;

  const isInView = (atom: number): boolean => at([atom]).some(([x, y]) => x > 0 && x < width && y > 0 && y < height);
  const inView = points.map((_, index) => index + 1).filter(isInView);
  const notable = [...picked, ...lit(scene), ...[...measures, ...picture.marks].flatMap(({ atoms }) => (atoms.length > MOST_NUMBERS ? [] : atoms))];
  const numbered = inView.length > MOST_NUMBERS ? [...new Set(notable)].filter(isInView).slice(0, MOST_NUMBERS) : inView;
  const number = (atom: number): SVGElement[] => at([atom]).map(([x, y]) => shape('text', 'number', { x, y }, String(atom)));

  return [
    ...picture.walls.slice(0, MOST_LABELS).flatMap((each) => wall(each, view)),
    rings('lit', lit(scene), GLOW),
    rings('picked', picked, GLOW),
    ...Object.entries(RINGS).map(([kind, size]) => rings(kind, marked(picture, kind), size)),
    ...measures.map(chain),
    ...labelled.flatMap(label),
    ...numbered.flatMap(number),
  ];
}

/** The atom under `spot`, or of several the nearest to the eye. */
export function atomAt({ atoms }: Picture, view: Projection, spot: Point): number | undefined {
  const reach = Math.max(RINGS.fixed * view.scale, 6);
  const hits = atoms.flatMap(({ position }, index) => {
    const [x, y] = view.point(position);
    const gap = Math.hypot(x - spot[0], y - spot[1]);
    // A click on a number means that atom, even if it is behind another.
    return gap < reach ? [{ atom: index + 1, rank: gap < 4 ? gap - 1e9 : view.depth(position) }] : [];
  });
  return hits.sort((a, b) => a.rank - b.rank)[0]?.atom;
}
