// The proof as a tree that folds. A row is one occurrence of a step, and gets its children when it is first unfolded.

const FIRST_ROWS = 60;
const DEEPEST_INDENT = 12;
const NOTES_IN_A_ROW = 3;
const UNTAGGED = ["rule", "step", "false", "conflict"];

class Tree {
  constructor(container, onSelect) {
    this.container = container;
    this.onSelect = onSelect;
    this.strip = new Strip(container, "row");
    container.addEventListener("keydown", (event) => this.press(event));
  }

  /** Show the tree that `edges` span from the roots, unfolded as far as fits or as `--depth` says. */
  show(lens, roots, edges, marks) {
    Object.assign(this, { lens, roots, edges, marks, current: null });
    this.top = roots.map((step) => this.row(step, null));
    const unfolded = new Set();
    const queue = [...this.top];
    const room = FIRST_ROWS + this.top.length;
    for (const row of queue) {
      const size = edges.get(row.step).length;
      if (unfolded.has(row.step) || row.depth + 1 >= (lens.graph.view.depth ?? DEEPEST_INDENT)) continue;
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
    this.strip.reset(0, (index) => this.draw(index));
    this.update();
  }

  row(step, parent) {
    return { step, parent, depth: parent ? parent.depth + 1 : 0, children: null, open: false, index: -1 };
  }

  unfold(row) {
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

  /** Select a step, unfolding the way to it. False if this tree does not have it. */
  reveal(step) {
    let row = this.unfoldedAt.get(step) ?? this.rows.find((each) => each.step === step);
    if (!row) {
      const from = reach(this.roots, this.edges);
      if (!from.has(step)) return false;
      row = this.openPath(this.pathTo(step, from));
      this.update();
    }
    this.select(row, true);
    return true;
  }

  select(row, centre = false) {
    if (!row) return;
    this.container.querySelector('[aria-selected="true"]')?.setAttribute("aria-selected", false);
    this.current = row;
    this.strip.reveal(row.index, centre);
    this.strip.at(row.index).setAttribute("aria-selected", true);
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
    const folds = this.edges.get(step).length > 0;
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
    const notes = step.notes.slice(0, NOTES_IN_A_ROW).map((note) => this.lens.words(note.text, note.reading));
    if (step.notes.length > NOTES_IN_A_ROW) notes.push("\u2026");
    const words = span(
      "words",
      this.lens.title(step),
      !UNTAGGED.includes(step.kind) && span("tag", step.kind),
      this.marks.has(step) && span("tag change", this.marks.get(step)),
      row.depth > DEEPEST_INDENT && span("hint", `level ${digits(row.depth + 1)}`),
      this.repetition(row),
      notes.length > 0 && span("note", clipped(notes.join(" \u00b7 "), 400)),
    );
    const label = step.label && element("span", { class: "label", title: step.label }, shortLabel(step));
    return element("div", attributes, span("twisty"), words, label);
  }

  /** A hint for a folded row whose step is unfolded elsewhere. */
  repetition(row) {
    const other = this.unfoldedAt.get(row.step);
    if (row.open || !other) return null;
    let above = row.parent;
    while (above && above.step !== row.step) above = above.parent;
    return span("hint", above ? "loops back" : other.index < row.index ? "see above" : "see below");
  }
}

/** A label without its file's folders. */
function shortLabel({ label, file }) {
  return file && label.startsWith(`${file}:`) ? file.split(/[/\\]/).pop() + label.slice(file.length) : label;
}
