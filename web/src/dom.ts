/** Small helps with the document. Text goes in as text, and never as markup. */

import { all } from "../../src/render/export/stepping.js";

export { all };

export function byId<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, ...content: (string | Node)[]): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...content);
  return element;
}

export function nearest(event: Event, selector: string): HTMLElement | null {
  return event.target instanceof Element ? event.target.closest<HTMLElement>(selector) : null;
}

/** Replaces only the children that differ, so that the rest keep their layout and the focus. */
export function update(parent: HTMLElement, children: HTMLElement[]): void {
  [...parent.children].slice(children.length).forEach(old => old.remove());
  children.forEach((child, index) => {
    const old = parent.children[index];
    if (!old) parent.append(child);
    else if (old !== child && !old.isEqualNode(child)) old.replaceWith(child);
  });
}

/** Fills a toolbar. Tab stops at it once, and the arrows move along it. */
export function fillToolbar(bar: HTMLElement, buttons: HTMLButtonElement[]): void {
  buttons.forEach((button, index) => (button.tabIndex = index === 0 ? 0 : -1));
  update(bar, buttons);
  bar.onkeydown = event => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (by === undefined) return;
    event.preventDefault();
    const own = all(bar, "button");
    own.at((own.findIndex(button => button === event.target) + by) % own.length)?.focus();
  };
}

export function downloadLink(name: string, text: string): HTMLAnchorElement {
  const link = make("a", "", `Download ${name}`);
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name.split("/").at(-1) ?? name;
  return link;
}
