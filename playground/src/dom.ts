// Every element is made here, and a string always becomes a text node.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function shape(tag: 'path' | 'text', className: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries({ class: className, ...attributes }).forEach(([name, value]) => made.setAttribute(name, String(value)));
  made.textContent = text;
  return made;
}

export function byId<Kind extends Element>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) {
    throw new Error(`the page lacks #${id}`);
  }
  return found;
}

export function button(className: string, label: string | (Node | string)[], act: () => void): HTMLButtonElement {
  const made = element('button', className, ...[label].flat());
  made.addEventListener('click', act);
  return made;
}

/** A message, with what stands in backticks set as code. */
export function prose(text: string): (Node | string)[] {
  return text.split('`').map((part, index) => (index % 2 ? element('code', '', part) : part));
}

/** The little Markdown that hovers have: paragraphs, code, bold and escapes. */
export function markdown(text: string): HTMLElement {
  const inline = (piece: string): Node | string => {
    if (piece.startsWith('`')) {
      return element('code', '', piece.slice(1, -1));
    }
    return piece.startsWith('**') ? element('strong', '', piece.slice(2, -2)) : piece.replace(/^\\/, '');
  };
  const paragraph = (source: string): HTMLElement =>
    element('p', '', ...source.split(/(\\.|`[^`]*`|\*\*[^*]*\*\*)/).map(inline));
  return element('div', 'hover', ...text.split('\n\n').map(paragraph));
}
