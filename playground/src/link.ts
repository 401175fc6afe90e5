// The fragment `#text=...`, with `&target=...` after it if one is chosen.

export interface Link {
  text: string;
  target: string;
}

export function readLink(fragment: string): Link | null {
  const match = /^#text=(.*?)(?:&target=([\w.]*))?$/s.exec(fragment);
  return match && { text: decode(match[1] ?? ''), target: match[2] ?? '' };
}

export function writeLink({ text, target }: Link): string {
  const encoded = encodeURIComponent(text.replace(/\p{Surrogate}/gu, '\uFFFD'));
  return `#text=${encoded}${target && `&target=${target}`}`;
}

/** Unlike `decodeURIComponent`, it makes what it can of a link that was cut short. */
function decode(encoded: string): string {
  return encoded.replace(/(%[0-9a-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.slice(1).split('%'), (digits) => parseInt(digits, 16));
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  });
}
