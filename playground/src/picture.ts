// The element `#picture`, its legend, and the picking of atoms.

import { button, byId, element, prose } from './dom';
import type { Fix, Picture } from './engine';
import { atomAt, draw, marked } from './overlay';
import type { Viewer } from './viewer';

/** A press that moves further turns the molecule. */
const CLICK_PIXELS = 4;
const MOST_NAMES = 12;
const MOST_PICKS = 100_000;
const TURNS: Record<string, [number, 'x' | 'y']> = { ArrowLeft: [-15, 'y'], ArrowRight: [15, 'y'], ArrowUp: [-15, 'x'], ArrowDown: [15, 'x'] };
const ZOOMS: Record<string, number> = { '+': 1.25, '=': 1.25, '-': 0.8 };

/** `1 2 3`, `1,4-6` or `C1 O3`, in the order given. */
function readAtoms(text: string): number[] {
  return [...text.matchAll(/(\d{1,9})(?:-(\d{1,9}))?/g)].flatMap(([, first, last = first]) => {
    const [from, to] = [Number(first), Number(last)];
    return Array.from({ length: Math.min(Math.abs(to - from) + 1, MOST_PICKS) }, (_, step) => from + step * Math.sign(to - from));
  });
}

function legend(picture: Picture): HTMLElement[] {
  const { atoms, walls, atomsLeftOut, linesLeftOut } = picture;
  const names = (numbers: number[]): string =>
    numbers.length > MOST_NAMES ? `${numbers.length} atoms` : numbers.map((atom) => `${atoms[atom - 1]?.element}${atom}`).join(', ');
  const lists = ['fixed', 'restrained', 'biased'].map((kind) => ({ kind, numbers: marked(picture, kind) })).filter(({ numbers }) => numbers.length);
  const sizes = walls.slice(0, MOST_NAMES).map(({ radii }) => [...new Set(radii.map((radius) => radius.toFixed(2)))].join(' × '));
  const remarks = [
    atomsLeftOut ? `Atoms ${atoms.length + 1} to ${atoms.length + atomsLeftOut} are left out of the picture, but checked.` : '',
    linesLeftOut ? `${linesLeftOut} ${linesLeftOut === 1 ? 'line is' : 'lines are'} not drawn.` : '',
  ];
  return [
    ...lists.map(({ kind, numbers }) => element('li', kind, `${kind}: ${names(numbers)}`)),
    ...sizes.map((size) => element('li', 'wall', `wall: ${size} Å`)),
    ...remarks.filter(Boolean).map((remark) => element('li', 'remark', remark)),
  ];
}

export class PicturePanel {
  private readonly frame = byId('picture', HTMLElement);
  private readonly field = byId('atoms', HTMLInputElement);
  private picture: Picture | null = null;
  private viewer: Viewer | undefined;
  private isRequested = false;
  private line = -1;
  /** What the viewer shows, and what it was fitted to. */
  private shown = { molecule: '', walls: '' };

  constructor(private readonly offers: (atoms: number[]) => Fix[], private readonly apply: (fix: Fix) => void) {
    this.field.addEventListener('input', () => this.offer());
    this.field.addEventListener('keydown', ({ key }) => key === 'Escape' && this.pick([]));
    this.frame.addEventListener('keydown', (event) => this.press(event));
    let start: [number, number] = [0, 0];
    this.frame.addEventListener('pointerdown', ({ clientX, clientY }) => (start = [clientX, clientY]));
    this.frame.addEventListener('pointerup', ({ clientX, clientY, button }) => {
      if (button === 0 && Math.hypot(clientX - start[0], clientY - start[1]) <= CLICK_PIXELS) {
        this.click(clientX, clientY);
      }
    });
  }

  show(picture: Picture | null): void {
    this.picture = picture;
    byId('figure', HTMLElement).hidden = !picture;
    if (!picture) {
      return;
    }
    byId('legend', HTMLElement).replaceChildren(...legend(picture));
    if (!this.isRequested) {
      this.isRequested = true;
      this.load().catch(() => this.frame.classList.add('unavailable'));
    }
    this.renew();
    this.offer();
  }

  light(line: number): void {
    this.line = line;
    this.paint();
  }

  private async load(): Promise<void> {
    const { Viewer } = await import('./viewer');
    this.viewer = new Viewer(byId('scene', HTMLElement), () => this.paint());
    this.viewer.tilt();
    this.renew();
  }

  private renew(): void {
    const { picture, viewer, shown } = this;
    if (picture && viewer) {
      this.shown = { molecule: JSON.stringify(picture.atoms), walls: JSON.stringify(picture.walls.map(({ radii }) => radii)) };
      if (this.shown.molecule !== shown.molecule) {
        viewer.show(picture);
      }
      if (this.shown.molecule !== shown.molecule || this.shown.walls !== shown.walls) {
        viewer.fit(picture);
      }
    }
  }

  private paint(): void {
    const { picture, viewer, line, frame } = this;
    if (picture && viewer && frame.clientWidth) {
      const scene = { picture, line, picked: readAtoms(this.field.value) };
      byId('overlay', SVGElement).replaceChildren(...draw(scene, viewer.projection(), [frame.clientWidth, frame.clientHeight]));
    }
  }

  private press(event: KeyboardEvent): void {
    const [turn, zoom] = [TURNS[event.key], ZOOMS[event.key]];
    if (event.ctrlKey || event.metaKey || event.altKey || !(turn ?? zoom ?? event.key === 'Escape')) {
      return;
    }
    event.preventDefault();
    if (turn) {
      this.viewer?.turn(...turn);
    } else if (zoom) {
      this.viewer?.zoom(zoom);
    } else {
      this.pick([]);
    }
  }

  private click(x: number, y: number): void {
    const { left, top } = this.frame.getBoundingClientRect();
    const atom = this.picture && this.viewer && atomAt(this.picture, this.viewer.projection(), [x - left, y - top]);
    const picked = readAtoms(this.field.value);
    if (atom) {
      this.pick(picked.includes(atom) ? picked.filter((other) => other !== atom) : [...picked, atom]);
    }
  }

  private pick(atoms: number[]): void {
    this.field.value = atoms.join(' ');
    this.offer();
  }

  private offer(): void {
    const picked = readAtoms(this.field.value);
    const buttons = (picked.length ? this.offers(picked) : []).map((fix) =>
      button('fix', prose(fix.title), () => {
        this.pick([]);
        this.apply(fix);
      }),
    );
    const excuse = picked.length ? 'Nothing to add: this needs atoms of the molecule, and an input in the editor.' : '';
    byId('offers', HTMLElement).replaceChildren(...(buttons.length ? buttons : [excuse]));
    this.paint();
  }
}
