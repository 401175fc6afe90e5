// The molecule in 3Dmol.js. Only this file is loaded late, and only it needs WebGL.

import { createViewer, type GLViewer } from '3dmol';

import type { Picture, Vector } from './engine';
import { Projection } from './projection';

/** Above this, balls would cost more than they show. */
const MOST_BALLS = 1000;

export class Viewer {
  private readonly scene: GLViewer;
  private centre: Vector = [0, 0, 0];

  /** Throws without WebGL. */
  constructor(private readonly parent: HTMLElement, onMove: () => void) {
    // Without perspective a wall is to scale at every depth.
    this.scene = createViewer(parent, { orthographic: true, disableFog: true, backgroundAlpha: 0, backgroundColor: 'black' });
    this.scene.setViewChangeCallback(onMove);
  }

  show({ atoms, bonds }: Picture): void {
    const specs = atoms.map(({ element, position: [x, y, z] }) => ({ elem: element, x, y, z, bonds: [] as number[] }));
    for (const [one, other] of bonds) {
      specs[one - 1]?.bonds.push(other - 1);
      specs[other - 1]?.bonds.push(one - 1);
    }
    const mean = (axis: 0 | 1 | 2): number => atoms.reduce((sum, { position }) => sum + position[axis], 0) / atoms.length;
    this.centre = [mean(0), mean(1), mean(2)];
    this.scene.removeAllModels();
    this.scene.addModel().addAtoms(specs);
    const sphere = { radius: 0.3, colorscheme: 'Jmol' };
    this.scene.setStyle({}, atoms.length > MOST_BALLS ? { sphere, line: { colorscheme: 'Jmol' } } : { sphere, stick: { radius: 0.1, colorscheme: 'Jmol' } });
    this.scene.render();
  }

  /** Centres the molecule, and zooms so that it and its walls fill the view. */
  fit({ atoms, walls }: Picture): void {
    const reach = (point: Vector): number => Math.hypot(...point.map((value, axis) => value - (this.centre[axis] ?? 0)));
    const radius = Math.max(...atoms.map(({ position }) => reach(position) + 0.6), ...walls.map(({ centre, radii }) => reach(centre) + Math.max(...radii)));
    this.scene.zoomTo();
    this.zoom((0.48 * Math.min(this.parent.clientWidth, this.parent.clientHeight)) / radius / this.projection().scale);
  }

  /** From straight ahead, atoms of a symmetric molecule hide each other. */
  tilt(): void {
    this.turn(25, 'y');
    this.turn(-20, 'x');
  }

  turn(degrees: number, axis: 'x' | 'y'): void {
    this.scene.rotate(degrees, `v${axis}`);
  }

  zoom(factor: number): void {
    if (factor > 0 && Number.isFinite(factor)) {
      this.scene.zoom(factor);
    }
  }

  projection(): Projection {
    const { left, top } = this.parent.getBoundingClientRect();
    return new Projection(this.centre, ([x, y, z]) => {
      const onPage = this.scene.modelToScreen({ x, y, z }) as unknown as { x: number; y: number };
      return [onPage.x - left - scrollX, onPage.y - top - scrollY];
    });
  }
}
