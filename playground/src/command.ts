// The field for the command line, which takes fixes as the editor does.

import type { Fix, Place } from './engine';

export class CommandField {
  constructor(private readonly field: HTMLInputElement, private readonly onChange: () => void) {
    field.addEventListener('input', onChange);
  }

  get text(): string {
    return this.field.value;
  }

  set text(text: string) {
    this.field.value = text;
  }

  apply({ edits }: Fix): void {
    [...edits].reverse().forEach(({ from, to, insert }) => this.field.setRangeText(insert, from, to));
    this.field.focus();
    this.onChange();
  }

  select({ from, to }: Place): void {
    this.field.focus();
    this.field.setSelectionRange(from, to);
  }
}
