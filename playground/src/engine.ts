// The Rust library. `wasm/src/answers.rs` is the other side.

export interface Place {
  from: number;
  to: number;
}

export interface Fix {
  title: string;
  safe: boolean;
  edits: (Place & { insert: string })[];
}

export interface Finding extends Place {
  rule: string;
  severity: 'error' | 'warning' | 'info' | 'hint';
  message: string;
  line: number;
  fix: Fix | null;
}

export type Vector = [number, number, number];

export interface Measure {
  atoms: number[];
  label: string;
  lines: number[];
}

export interface Wall {
  centre: Vector;
  radii: Vector;
  atoms: number[];
  line: number;
}

export interface Picture {
  atoms: { element: string; position: Vector }[];
  bonds: [number, number][];
  marks: { kind: string; atoms: number[]; line: number }[];
  measures: Measure[];
  walls: Wall[];
  atomsLeftOut: number;
  linesLeftOut: number;
}

export interface Plan {
  summary: string;
  parts: { name: string; value: string; source: string }[];
}

export interface Analysis {
  diagnostics: Finding[];
  /** Those of the command field; null if it holds no call. */
  command: Finding[] | null;
  /** The command does not pass the editor's text. */
  isUnread: boolean;
  plans: Plan[];
  picture: Picture | null;
  highlights: (Place & { name: string })[];
  lines: (Place & { line: number; verdict: string; detail: string })[];
  settings: { text: string; unit: string | null; default: string | null; line: number }[];
  needs: { group: string; flag: string }[];
  molecule: string;
  foreign: string | null;
}

interface Position {
  line: number;
  character: number;
}

export interface Syntax {
  tree: string;
  tokens: { kind: string; text: string; range: { start: Position }; instruction: string | null }[];
}

interface Answers {
  targets: string[];
  analyse: Analysis;
  syntax: Syntax;
  complete: (Place & { label: string; detail: string; insert: string })[];
  hover: (Place & { markdown: string }) | null;
  format: string;
  fix: string;
  fixCommand: string;
  restraints: Fix[];
}

interface Exports {
  memory: WebAssembly.Memory;
  mailbox(length: number): number;
  answer(): number;
}

export class Engine {
  target = '';
  geometry = '';
  command = '';

  private constructor(private readonly module: Exports) {}

  static async load(): Promise<Engine> {
    // Not streamed, because that needs a media type which some file servers lack.
    const response = await fetch('xcontrol.wasm');
    const { instance } = await WebAssembly.instantiate(await response.arrayBuffer());
    return new Engine(instance.exports as unknown as Exports);
  }

  /** Throws if the library refuses the text. */
  ask<Question extends keyof Answers>(question: Question, text: string, offset = 0, atoms: number[] = []): Answers[Question] {
    // Half of a surrogate pair is no text to Rust.
    const whole = (units: string): string => units.replace(/\p{Surrogate}/gu, '\uFFFD');
    const request = { question, text: whole(text), offset, atoms, target: this.target, geometry: whole(this.geometry), command: whole(this.command) };
    const bytes = new TextEncoder().encode(JSON.stringify(request));
    this.mailbox(bytes.length).set(bytes);
    const reply = JSON.parse(new TextDecoder().decode(this.mailbox(this.module.answer()))) as unknown;
    if (typeof reply === 'object' && reply !== null && 'error' in reply) {
      throw new Error(String(reply.error));
    }
    return reply as Answers[Question];
  }

  private mailbox(length: number): Uint8Array {
    // First, since the call may move the memory.
    const start = this.module.mailbox(length) >>> 0;
    return new Uint8Array(this.module.memory.buffer, start, length);
  }
}
