// A graph of steps, and the part of it that is shown. Nothing recurses: a proof can be thousands of steps deep.

class Graph {
  constructor({ title, remarks, view, roots, steps, atom, letter = [], shares = {}, standings = {}, weights = [] }) {
    Object.assign(this, { title, remarks, view, steps, subject: atom, letter, standings, weights, byKey: new Map() });
    /** The rows of each tree that has shown this graph, as the reader folded them. */
    this.foldings = new Map();
    for (const step of steps) {
      step.key ??= step.name;
      step.end_line ??= step.line;
      step.text ??= [];
      step.notes = (step.notes ?? []).map(([reading, text, items]) => ({ reading, text, items }));
      step.bindings ??= [];
      step.below = (step.below ?? []).map((index) => steps[index]);
      step.isAtom = !step.key.startsWith("#");
      step.share = step.isAtom ? undefined : shares[step.key];
      this.byKey.set(step.key, step);
    }
    // The words of a statement's cost, and of each of its items, start with their weight.
    for (const { below, name, share } of steps.filter((step) => step.share)) {
      for (const item of below.length > 1 ? below : []) item.share = (share * parseInt(item.name, 10)) / parseInt(name, 10) || 0;
    }
    this.roots = roots.map((index) => steps[index]);
    const annotated = (step) => step.text.length || step.muted || step.muted_body || step.notes.some((n) => n.text.length);
    this.hasSentences = view.auto_tracing !== "all" || steps.some(annotated);
    this.tour = this.inOrder();
  }

  /** Set the numbered steps of each argument side by side, as text tells them. Returns them, or else the requirements. */
  inOrder() {
    const scopes = new Map();
    const scopeOf = new Map();
    for (const step of this.steps) {
      const [, scope, number] = step.key.match(/^(#.*)step (\d+)$/) ?? [];
      if (!scope) continue;
      step.number = Number(number);
      scopeOf.set(step, scopes.get(scope) ?? scopes.set(scope, []).get(scope));
      scopeOf.get(step).push(step);
    }
    for (const steps of scopes.values()) steps.sort((one, other) => one.number - other.number);
    const spread = (steps) => [...new Set(steps.flatMap((step) => scopeOf.get(step) ?? step))];
    for (const step of scopes.size ? this.steps : []) {
      const earlier = step.number ? step.below.filter((each) => each.number) : [];
      if (earlier.some((each) => each.number !== step.number - 1)) {
        step.notes.push({ reading: `by ${earlier.map((each) => each.number).join(", ")}`, text: [], items: [] });
      }
      step.below = step.number ? step.below.filter((each) => !each.number) : spread(step.below);
    }
    this.roots = spread(this.roots);
    if (scopes.size) return [...scopes.values()].flat();
    const members = this.steps.filter((step) => /^#.*(requirement|alike) \d+$/.test(step.key));
    const instances = new Set(members.flatMap((step) => step.below));
    return members.filter((step) => !instances.has(step));
  }

  /** The step whose sentence a letter's entry starts with. A letter tells a sentence once, so of several steps that
   * have it, it is the one that an argument comes to first. Outside an argument none is taken for it. */
  stepSaying(words) {
    const bare = (text) => text.trim().toLowerCase().replace(/[.!?:]$/, "");
    this.saying ??= Map.groupBy(this.steps.flatMap((step) => step.text.map((text) => [bare(text), step])), ([text]) => text);
    const starts = [words, ...[...words.matchAll(/[.!?:] /g)].reverse().map(({ index }) => words.slice(0, index + 1))];
    const steps = (starts.map((start) => this.saying.get(bare(start))).find(Boolean) ?? []).map(([, step]) => step);
    return steps.length > 1 ? this.tour.flatMap((each) => [each, ...each.below]).find((each) => steps.includes(each)) : steps[0];
  }

  /** The steps that are "new" or "changed" since some other graphs, and those of the first that are gone. */
  changesSince(others) {
    const origin = (step) =>
      JSON.stringify([step.name, step.kind, step.file, step.line, step.column, step.bindings, step.below.map((b) => b.key)]);
    const marks = new Map();
    for (const step of this.steps) {
      const old = others.map((other) => other.byKey.get(step.key)).filter(Boolean);
      if (!old.length) marks.set(step, "new");
      else if (!old.map(origin).includes(origin(step))) marks.set(step, "changed");
    }
    return { marks, gone: others[0].steps.filter((step) => !this.byKey.has(step.key)) };
  }
}

/** A graph as atoms, which is all of it, or as sentences, which follows muting and auto-tracing as proofs.py does. */
class Lens {
  constructor(graph, sentences) {
    this.graph = graph;
    this.sentences = sentences;
    this.kept = new Set(graph.view.asked ? graph.roots : []);
    for (const step of graph.steps) if (!step.isAtom) for (const cause of step.below) this.kept.add(cause);

    const roots = this.nearest(graph.roots);
    this.below = new Map();
    this.above = new Map();
    this.roots = [];
    for (const root of roots) {
      // An atom that nobody asked for needs no tree of its own if an earlier tree has it.
      if (graph.view.asked || !this.above.has(root)) this.roots.push(root);
      if (!this.above.has(root)) this.explore(root);
    }
  }

  explore(root) {
    this.above.set(root, []);
    const queue = [root];
    for (const step of queue) {
      const below = this.sentences && step.muted_body ? [] : this.nearest(step.below);
      this.below.set(step, below);
      for (const premise of below) {
        if (!this.above.has(premise)) {
          this.above.set(premise, []);
          queue.push(premise);
        }
        this.above.get(premise).push(step);
      }
    }
  }

  /** The steps themselves where they have something to say, else their nearest descendants that do. */
  nearest(steps) {
    if (!this.sentences) return steps;
    const found = [];
    const seen = new Set();
    const stack = [...steps].reverse();
    while (stack.length) {
      const step = stack.pop();
      if (step.muted || seen.has(step)) continue;
      seen.add(step);
      if (this.speaks(step)) found.push(step);
      else if (!step.muted_body) for (let i = step.below.length - 1; i >= 0; i--) stack.push(step.below[i]);
    }
    return found;
  }

  speaks(step) {
    const tracing = this.graph.view.auto_tracing;
    const traced = tracing === "all" || (tracing === "facts" && step.kind === "fact");
    return traced || step.text.length > 0 || !step.isAtom || this.kept.has(step);
  }

  shows(step) {
    return this.below.has(step);
  }

  /** What a step or a note reads as: its sentences, else `plain`. */
  words(text, plain) {
    return this.sentences && text.length ? text.join("; ") : plain;
  }

  /** A step's side conditions. Its sentence stands for those that have none of their own. */
  notes(step) {
    if (!this.sentences || !step.text.length) return step.notes;
    return step.notes.filter((note) => note.text.length || !(step.isAtom || (step.kind === "blocked" && note.reading.startsWith("given "))));
  }

  /** The graph's title, with sentences for the atoms in it where they have some. */
  heading() {
    const { graph, roots } = this;
    if (!this.sentences || graph.grows) return graph.title;
    if (!graph.subject && roots.every((root) => root.isAtom) && roots.some((root) => root.text.length) && /^Why /.test(graph.title)) {
      return roots.length > 1 ? `The reasons for ${digits(roots.length)} conclusions` : `Why ${roots[0].text.join("; ")}`;
    }
    const denied = graph.title === `Why not ${graph.subject}` && graph.byKey.get(`#false ${graph.subject}`);
    return denied?.text?.length ? `Why ${denied.text.join("; ")}` : graph.title;
  }

  /** A step's words as an element, in the code face if they are code. Since that has no spaces, it gets `breaks`. */
  title(step, length = 400, breaks = /(?<=,)/) {
    const prose = (this.sentences && step.text.length) || !(step.isAtom || ["false", "requirement", "group"].includes(step.kind));
    const pieces = clipped(this.words(step.text, step.name), length).split(prose ? /$/ : breaks);
    return span(prose ? "title" : "title code", pieces.map((piece, index) => [index > 0 && element("wbr", {}), piece]));
  }
}

/** Each step that `edges` lead to from the roots, nearest first, with the step from which it was reached. */
function reach(roots, edges) {
  const from = new Map(roots.map((root) => [root, null]));
  for (const step of from.keys()) {
    for (const next of edges.get(step)) if (!from.has(next)) from.set(next, step);
  }
  return from;
}
