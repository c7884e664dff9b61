// The proof as a tree that folds. A row is one occurrence of a step, and gets its children when it is first unfolded.

const FIRST_ROWS = 60;
const DEEPEST_INDENT = 12;
const NOTES_IN_A_ROW = 3;
const UNTAGGED = ["rule", "step", "false", "conflict", "group"];

class Tree {
  constructor(container, onSelect, standingOf) {
    Object.assign(this, { container, onSelect, standingOf });
    /** Gets what lies below a stub, and unfolds it. Only the live page has stubs. */
    this.fetch = null;
    this.strip = new Strip(container, "row");
    /** A step can have many rows. This has the one at which each was last selected. */
    this.lastRows = new WeakMap();
    container.addEventListener("keydown", (event) => this.press(event));
  }

  /** Show the tree that `edges` span from the roots. `top` has its top rows, if it has been shown before. */
  show(lens, roots, edges, marks, top) {
    const [same, scrolled] = [top && top === this.top, [this.strip.start, this.strip.end, this.container.scrollTop]];
    Object.assign(this, { lens, roots, edges, marks, current: null });
    const known = new Map(top?.map((row) => [row.step, row]));
    this.top = roots.map((step) => known.get(step) ?? this.row(step, null));
    if (!top) this.unfoldFirst();
    this.strip.reset(0, (index) => this.draw(index));
    if (same) [this.strip.start, this.strip.end] = scrolled;
    this.update();
    if (same) this.container.scrollTop = scrolled[2];
  }

  /** Unfold as far as fits or as `--depth` says. The bars of a cost, and the steps of an argument, start folded. */
  unfoldFirst() {
    const { lens, roots, edges, marks } = this;
    const tour = new Set(lens.graph.tour.length > 1 ? lens.graph.tour : []);
    const unfolded = new Set();
    const queue = [...this.top];
    const room = FIRST_ROWS + this.top.length;
    for (const row of queue) {
      const size = edges.get(row.step).length;
      if (unfolded.has(row.step) || row.depth + 1 >= (lens.graph.view.depth ?? DEEPEST_INDENT)) continue;
      if (row.step.share !== undefined || tour.has(row.step) || (lens.graph.grows && this.top.length > 1)) continue;
      if (queue.length + size > room && row !== this.top[0]) continue;
      unfolded.add(row.step);
      for (const child of this.unfold(row)) queue.push(child);
    }
    // What changed is in sight, unless it lies very deep.
    const from = marks.size ? reach(roots, edges) : new Map();
    for (const step of [...from.keys()].filter((each) => marks.has(each)).slice(0, 10)) {
      const path = this.pathTo(step, from);
      if (!queue.some((row) => row.step === step) && path.length <= DEEPEST_INDENT) this.openPath(path);
    }
  }

  row(step, parent) {
    return { step, parent, depth: parent ? parent.depth + 1 : 0, children: null, open: false, index: -1 };
  }

  unfold(row) {
    if (row.step.stub) return [];
    row.children ??= this.edges.get(row.step).map((step) => this.row(step, row));
    row.open = row.children.length > 0;
    return row.children;
  }

  /** Visit the rows from top to bottom. `visit` may fold or unfold the row that it is given. */
  walk(visit) {
    const stack = [...this.top].reverse();
    while (stack.length) {
      const row = stack.pop();
      visit(row);
      if (row.open) for (let i = row.children.length - 1; i >= 0; i--) stack.push(row.children[i]);
    }
  }

  update() {
    this.rows = [];
    this.unfoldedAt = new Map();
    this.walk((row) => {
      row.index = this.rows.push(row) - 1;
      if (row.open && !this.unfoldedAt.has(row.step)) this.unfoldedAt.set(row.step, row);
    });
    this.strip.refresh(this.rows.length);
  }

  /** Unfold each step once, where it first appears. */
  unfoldAll() {
    const unfolded = new Set();
    this.walk((row) => {
      row.open = false;
      if (!unfolded.has(row.step)) this.unfold(row);
      unfolded.add(row.step);
    });
    this.update();
    if (this.current) this.reveal(this.current.step);
  }

  foldAll() {
    let top = this.current;
    while (top?.parent) top = top.parent;
    for (const row of this.rows) row.open = false;
    this.update();
    this.select(top);
  }

  toggle(row) {
    if (row.step.stub) {
      this.select(row);
      return this.fetch(row.step);
    }
    if (row.open) row.open = false;
    else this.unfold(row);
    this.update();
    this.select(row);
  }

  pathTo(step, from) {
    const path = [];
    for (let at = step; at; at = from.get(at)) path.push(at);
    return path.reverse();
  }

  openPath(path) {
    let row = null;
    for (const step of path) row = (row ? this.unfold(row) : this.top).find((each) => each.step === step);
    return row;
  }

  /** Select a step, unfolding the way to it, and scroll there unless the view is to `stay`. False if it is not here. */
  reveal(step, stay = false) {
    const last = this.lastRows.get(step);
    let row = last && this.rows[last.index] === last ? last : (this.unfoldedAt.get(step) ?? this.rows.find((each) => each.step === step));
    if (!row) {
      const from = reach(this.roots, this.edges);
      if (!from.has(step)) return false;
      row = this.openPath(this.pathTo(step, from));
      this.update();
    }
    this.select(row, true, stay && row === last);
    return true;
  }

  select(row, centre = false, stay = false) {
    if (!row) return;
    this.container.querySelector('[aria-selected="true"]')?.setAttribute("aria-selected", false);
    this.current = row;
    this.lastRows.set(row.step, row);
    if (!stay) this.strip.reveal(row.index, centre);
    this.strip.at(row.index)?.setAttribute("aria-selected", true);
    this.container.setAttribute("aria-activedescendant", `row-${row.index}`);
    this.onSelect(row.step);
  }

  press(event) {
    const row = this.current;
    if (!row || event.ctrlKey || event.metaKey || event.altKey) return;
    const go = (index) => this.select(this.rows[Math.max(0, Math.min(index, this.rows.length - 1))]);
    const action = {
      ArrowDown: () => go(row.index + 1),
      ArrowUp: () => go(row.index - 1),
      PageDown: () => go(row.index + 12),
      PageUp: () => go(row.index - 12),
      Home: () => go(0),
      End: () => go(Infinity),
      ArrowRight: () => (row.open ? go(row.index + 1) : this.toggle(row)),
      ArrowLeft: () => (row.open ? this.toggle(row) : this.select(row.parent)),
      Enter: () => this.toggle(row),
      " ": () => this.toggle(row),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  draw(index) {
    const row = this.rows[index];
    const { step } = row;
    const folds = step.stub || this.edges.get(step).length > 0;
    const attributes = {
      id: `row-${index}`,
      class: "row",
      role: "treeitem",
      style: `--depth: ${Math.min(row.depth, DEEPEST_INDENT)}`,
      "data-kind": step.kind,
      "aria-level": row.depth + 1,
      "aria-selected": row === this.current,
      "aria-expanded": folds ? row.open : undefined,
      onclick: (event) => (folds && event.target.matches(".twisty") ? this.toggle(row) : this.select(row)),
      ondblclick: (event) => folds && !event.target.matches(".twisty") && this.toggle(row),
    };
    const told = this.lens.notes(step);
    const notes = told.slice(0, NOTES_IN_A_ROW).map((note) => this.lens.words(note.text, note.reading));
    if (told.length > NOTES_IN_A_ROW) notes.push("\u2026");
    const standing = !["fact", "rule"].includes(step.kind) && this.standingOf(step);
    const words = span(
      "words",
      this.lens.title(step),
      !UNTAGGED.includes(step.kind) && span("tag", step.kind),
      standing && element("span", { class: `tag ${standing}`, title: STANDINGS[standing] }, standing),
      this.marks.has(step) && span("tag change", this.marks.get(step)),
      row.depth > DEEPEST_INDENT && span("hint", `level ${digits(row.depth + 1)}`),
      this.repetition(row),
      notes.length > 0 && span("note", clipped(notes.join(" \u00b7 "), 400)),
      step.share !== undefined && element("span", { class: step.share < 0 ? "share gain" : "share", style: `--share: ${Math.abs(step.share)}` }),
    );
    const label = step.label && element("span", { class: "label", title: step.label }, shortLabel(step));
    return element("div", attributes, span("twisty"), words, label);
  }

  /** For a folded row, a link to where its step is unfolded. */
  repetition(row) {
    const other = this.unfoldedAt.get(row.step);
    if (row.open || !other) return null;
    let above = row.parent;
    while (above && above.step !== row.step) above = above.parent;
    const onclick = (event) => {
      event.stopPropagation();
      this.select(other, true);
      this.container.focus({ preventScroll: true });
    };
    const words = above ? "loops back" : other.index < row.index ? "see above" : "see below";
    return element("button", { class: "link", role: "link", tabindex: -1, onclick }, words);
  }
}

/** A label without its file's folders. */
function shortLabel({ label, file }) {
  return file && label.startsWith(`${file}:`) ? file.split(/[/\\]/).pop() + label.slice(file.length) : label;
}
