// A group of panels, of which one shows. It follows the ARIA pattern for tabs.
import { h } from '../../common/dom.js';

/** @import { Panel } from './widgets.js' */

export class Tabs {
  /** @type {Map<Panel, HTMLButtonElement>} */
  #tabs = new Map();
  #body;
  /** An element forgets how far it was scrolled when it leaves the page. @type {Map<Panel, number[]>} */
  #scrolled = new Map();

  /** @param {string} name @param {Panel[]} panels @param {(panel: Panel) => void} onChoose */
  constructor(name, panels, onChoose) {
    this.panels = panels;
    this.active = panels[0];
    this.#body = h('div', { role: 'tabpanel', id: `debugger-${name}`, tabIndex: 0 });
    for (const panel of panels) {
      const props = {
        role: 'tab',
        id: `debugger-tab-${panel.name}`,
        'aria-controls': this.#body.id,
      };
      const tab = h('button', { ...props, onclick: () => onChoose(panel) }, panel.name);
      if (panel.count) tab.append(h('span', { className: 'count', hidden: true }));
      this.#tabs.set(panel, tab);
    }
    const onkeydown = (/** @type {KeyboardEvent} */ event) => {
      const at = panels.indexOf(this.active);
      const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
      if (to === undefined) return;
      event.preventDefault();
      onChoose(panels[(to + panels.length) % panels.length]);
      this.#tabs.get(this.active)?.focus();
    };
    const list = h('div', { role: 'tablist', 'aria-label': name, onkeydown }, [
      ...this.#tabs.values(),
    ]);
    this.element = h('div', { className: `group ${name.toLowerCase()}-group` }, list, this.#body);
    this.select(this.active);
  }

  /** @param {Panel} chosen */
  select(chosen) {
    if (chosen.element.parentNode === this.#body) return;
    const scrollers = () => [this.#body, ...this.#body.querySelectorAll('.scrolls, .cm-scroller')];
    this.#scrolled.set(
      this.active,
      scrollers().map(({ scrollTop }) => scrollTop),
    );
    this.active = chosen;
    const hadFocus = this.#body.contains(document.activeElement);
    for (const [panel, tab] of this.#tabs) {
      tab.setAttribute('aria-selected', String(panel === chosen));
      tab.tabIndex = panel === chosen ? 0 : -1;
    }
    const tab = /** @type {HTMLElement} */ (this.#tabs.get(chosen));
    this.#body.setAttribute('aria-labelledby', tab.id);
    this.#body.replaceChildren(chosen.element);
    for (const [i, part] of scrollers().entries())
      part.scrollTop = this.#scrolled.get(chosen)?.[i] ?? 0;
    tab.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    if (hadFocus) this.#body.focus();
  }

  updateCounts() {
    for (const [{ count }, tab] of this.#tabs) {
      const number = count?.();
      if (number === undefined) continue;
      Object.assign(tab.lastChild ?? {}, { hidden: !number, textContent: ` ${number}` });
    }
  }
}
