// Finding a step by its atom, sentences or side conditions, also one that sentences hide, or an atom of the answer.

const MOST_MATCHES = 40;

class Search {
  constructor(input, list, page, goTo) {
    Object.assign(this, { input, list, page, goTo, matches: [], active: 0 });
    input.oninput = input.onfocus = () => {
      this.find();
      if (page.live && input.value.trim()) this.findHidden(input.value).catch(() => {});
    };
    input.onblur = () => this.setOpen(false);
    input.onkeydown = (event) => this.press(event);
    list.onmousedown = (event) => event.preventDefault(); // The input keeps the focus until the click.
  }

  setOpen(open) {
    this.list.hidden = !open;
    this.input.setAttribute("aria-expanded", open);
  }

  /** What has all the words. An exact atom is first, then what is shown, conclusions first. Case does not matter. */
  found(hidden) {
    const plain = (text) => text.toLowerCase().replace(/\s+/g, "");
    const query = plain(this.input.value);
    const words = this.input.value.toLowerCase().split(/\s+/).filter(Boolean);
    const { lens, heading } = this.page;
    if (!query || !lens) return [];
    const shown = (heading?.atoms ?? []).filter((_, index) => words.every((word) => (heading.searched ??= heading.atoms.map(plain))[index].includes(word)));
    const atoms = [...new Set([...shown, ...hidden])].filter((atom) => !lens.graph.byKey.has(atom)).map((name) => ({ name, text: [], notes: [] }));
    const ranks = [[], [], [], []];
    for (const step of new Set([...reach(lens.roots, lens.below).keys(), ...atoms, ...lens.graph.steps])) {
      const notes = () => step.notes.flatMap((note) => [note.reading, ...note.text, ...note.items]);
      step.searched ??= [[step.name], step.text, notes()].map((texts) => texts.map(plain).join(" "));
      const [name, text, conditions] = step.searched;
      const has = (...texts) => words.every((word) => texts.some((each) => each.includes(word)));
      if (!has(name, text, conditions)) continue;
      ranks[name === query ? 0 : !lens.shows(step) ? 3 : has(name, text) ? 1 : 2].push(step);
    }
    return ranks.flat();
  }

  /** Only the server knows the true atoms that are not shown. */
  async findHidden(query) {
    const hidden = await this.page.live.matches(query.trim());
    if (query !== this.input.value || this.list.hidden) return;
    const { active } = this;
    this.find(hidden);
    this.activate(active);
  }

  find(hidden = []) {
    const { lens } = this.page;
    const found = this.found(hidden);
    this.matches = found.slice(0, MOST_MATCHES);
    const option = (step, index) =>
      element(
        "div",
        { id: `match-${index}`, role: "option", onclick: () => this.goTo(step) },
        span("code", clipped(step.name, 200)),
        step.text.length > 0 && span("note", clipped(step.text.join("; "), 200)),
        !lens.shows(step) && span("note", step.kind ? "shown only among the atoms" : "an atom of the answer"),
      );
    const rest = found.length - this.matches.length;
    const footer = found.length ? rest > 0 && `and ${digits(rest)} more` : "No step here matches.";
    fill(this.list, this.matches.map(option), footer && element("div", { class: "hint" }, footer));
    this.setOpen(this.input.value.trim() !== "");
    this.activate(0);
  }

  activate(index) {
    this.list.children[this.active]?.removeAttribute("aria-selected");
    this.input.removeAttribute("aria-activedescendant");
    if (!this.matches.length) return;
    this.active = (index + this.matches.length) % this.matches.length;
    const option = this.list.children[this.active];
    option.setAttribute("aria-selected", true);
    option.scrollIntoView({ block: "nearest" });
    this.input.setAttribute("aria-activedescendant", option.id);
  }

  press(event) {
    if (event.key === "ArrowDown") this.activate(this.active + 1);
    else if (event.key === "ArrowUp") this.activate(this.active - 1);
    else if (event.key === "Enter" && this.matches.length) this.goTo(this.matches[this.active]);
    else if (event.key === "Escape") this.goTo(null);
    else return;
    event.preventDefault();
  }
}
