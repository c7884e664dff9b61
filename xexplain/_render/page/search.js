// Finding a step of any tab by its atom, sentences or side conditions, a tab by its words, or an atom of the answer.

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

  /** Each step with the tab that has it: those in view, conclusions first, then those of the other tabs, and the tabs. */
  *everything() {
    const { lens, graph, questions, question: present, place } = this.page;
    const here = new Set([...reach(lens.roots, lens.below).keys(), ...graph.steps]);
    for (const step of here) yield { step, question: present, explanation: place.explanation, distance: lens.shows(step) ? 0 : 1 };
    for (const question of questions) {
      for (const [explanation, other] of question.blocks.slice(0, MOST_COMPARED).map(graphOf).entries()) {
        for (const step of other === graph ? [] : other.steps) yield { step, question, explanation, distance: 2 };
        const items = [...other.remarks, ...other.letter.map(([, , words]) => words)];
        other.tab ??= { name: other.title, text: [], notes: [{ reading: question.name, text: [], items }], isTab: true };
        if (!explanation && other !== graph) yield { step: other.tab, question, explanation, distance: 4 };
      }
    }
  }

  /** What has all the words, in any case: first what is spelt just so, then what has them as whole words. */
  found(hidden) {
    const squeezed = (text) => text.replace(/\s+/g, "");
    const typed = squeezed(this.input.value).replace(/\.$/, "");
    const words = this.input.value.toLowerCase().replace(/\.\s*$/, "").split(/\s+/).filter(Boolean);
    const { lens, heading } = this.page;
    if (!typed || !lens) return [];
    const wholes = words.map((word) => new RegExp(`(?<![\\p{L}\\d_])${word.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")}(?![\\p{L}\\d_])`, "iu"));
    const ofAnswer = (name) => ({ step: { name, isAtom: true, text: [], notes: [] }, distance: 3 });
    const shown = heading ? (heading.searched ??= heading.atoms.map(ofAnswer)) : [];
    const found = new Map();
    for (const match of [...this.everything(), ...shown, ...hidden.map(ofAnswer)]) {
      const { step } = match;
      const own = [step.name, ...step.text];
      const notes = () => step.notes.flatMap((note) => [note.reading, ...note.text, ...note.items]);
      step.searched ??= [own, notes()].map((texts) => texts.map(squeezed).join(" ").toLowerCase());
      if (!words.every((word) => step.searched.some((each) => each.includes(word)))) continue;
      const closeness = [
        own.some((each) => squeezed(each) === typed),
        own.some((each) => squeezed(each).toLowerCase() === typed.toLowerCase()),
        wholes.every((whole) => own.some((each) => whole.test(each))),
        words.every((word) => step.searched[0].includes(word)),
        true,
      ].indexOf(true);
      // An atom is listed once, and so is a step that each explanation of a tab has.
      const key = step.isAtom ? step.name : JSON.stringify([match.question.name, step.key]);
      if (!found.has(key) || found.get(key).closeness > closeness) found.set(key, { ...match, closeness });
    }
    return [...found.values()].sort((one, other) => one.closeness - other.closeness || one.distance - other.distance);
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
    const found = this.found(hidden);
    this.matches = found.slice(0, MOST_MATCHES);
    const where = ({ distance, question }) =>
      [false, "shown only among the atoms", `in the tab ${question?.name}`, "an atom of the answer", `the tab ${question?.name}`][distance];
    const option = (match, index) =>
      element(
        "div",
        { id: `match-${index}`, role: "option", onclick: () => this.goTo(match) },
        span("code", clipped(match.step.name, 200)),
        match.step.text.length > 0 && span("note", clipped(match.step.text.join("; "), 200)),
        where(match) && span("note", clipped(where(match), 80)),
      );
    const rest = found.length - this.matches.length;
    const footer = found.length ? rest > 0 && `and ${digits(rest)} more` : "Nothing on this page matches.";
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
