// The fragment `#text=...`, with `&target=...` and `&command=...` after it if there are any.

export interface Link {
  text: string;
  target: string;
  command: string;
}

export function readLink(fragment: string): Link | null {
  // Only these names end the text, so a raw `&` in it does no harm.
  const [start, ...parts] = fragment.split(/^#(?=text=|command=)|&(?=target=[\w.]*(?:&command=|$)|command=)/);
  const field = (name: string): string => decode(parts.find((part) => part.startsWith(`${name}=`))?.slice(name.length + 1) ?? '');
  return start === '' && parts.length ? { text: field('text'), target: field('target'), command: field('command') } : null;
}

export function writeLink({ text, target, command }: Link): string {
  const encode = (units: string): string => encodeURIComponent(units.replace(/\p{Surrogate}/gu, '\uFFFD'));
  return `#text=${encode(text)}${target && `&target=${target}`}${command && `&command=${encode(command)}`}`;
}

/** Unlike `decodeURIComponent`, it makes what it can of a link that was cut short. */
function decode(encoded: string): string {
  return encoded.replace(/(%[0-9a-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.slice(1).split('%'), (digits) => parseInt(digits, 16));
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  });
}
