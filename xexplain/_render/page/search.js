// Finding a step by its atom or its sentence, among all steps, also those that sentences hide.

const MOST_MATCHES = 40;

class Search {
  constructor(input, list, getLens, goTo) {
    Object.assign(this, { input, list, getLens, goTo, matches: [], active: 0 });
    input.oninput = input.onfocus = () => this.find();
    input.onblur = () => this.setOpen(false);
    input.onkeydown = (event) => this.press(event);
    list.onmousedown = (event) => event.preventDefault(); // The input keeps the focus until the click.
  }

  setOpen(open) {
    this.list.hidden = !open;
    this.input.setAttribute("aria-expanded", open);
  }

  /** Exact atoms first, then atoms that start with the query, then the rest. Case and spaces do not matter. */
  find() {
    const plain = (text) => text.toLowerCase().replace(/\s+/g, "");
    const query = plain(this.input.value);
    const lens = this.getLens();
    const ranks = [[], [], []];
    for (const step of query ? lens.graph.steps : []) {
      step.searched ??= [step.name, ...step.text].map(plain);
      const [name] = step.searched;
      if (step.searched.some((text) => text.includes(query))) ranks[name === query ? 0 : name.startsWith(query) ? 1 : 2].push(step);
    }
    const found = ranks.flat();
    this.matches = found.slice(0, MOST_MATCHES);
    const option = (step, index) =>
      element(
        "div",
        { id: `match-${index}`, role: "option", onclick: () => this.goTo(step) },
        span("code", clipped(step.name, 200)),
        step.text.length > 0 && span("note", clipped(step.text.join("; "), 200)),
        !lens.shows(step) && span("note", "shown only among the atoms"),
      );
    const rest = found.length - this.matches.length;
    const footer = found.length ? rest > 0 && `and ${digits(rest)} more` : "No step here matches.";
    fill(this.list, this.matches.map(option), footer && element("div", { class: "hint" }, footer));
    this.setOpen(query !== "");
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
