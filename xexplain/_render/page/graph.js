// A graph of steps, and the part of it that is shown. Nothing recurses: a proof can be thousands of steps deep.

class Graph {
  constructor({ title, remarks, view, roots, steps }) {
    Object.assign(this, { title, remarks, view, steps, byKey: new Map() });
    for (const step of steps) {
      step.key ??= step.name;
      step.end_line ??= step.line;
      step.text ??= [];
      step.notes = (step.notes ?? []).map(([reading, text, items]) => ({ reading, text, items }));
      step.bindings ??= [];
      step.below = (step.below ?? []).map((index) => steps[index]);
      step.isAtom = !step.key.startsWith("#");
      this.byKey.set(step.key, step);
    }
    this.roots = roots.map((index) => steps[index]);
    const annotated = (step) => step.text.length || step.muted || step.muted_body || step.notes.some((n) => n.text.length);
    this.hasSentences = view.auto_tracing !== "all" || steps.some(annotated);
  }

  /** The steps that are "new" or "changed" since another graph, and those of it that are gone. */
  changesSince(other) {
    const origin = (step) =>
      JSON.stringify([step.name, step.kind, step.file, step.line, step.column, step.bindings, step.below.map((b) => b.key)]);
    const marks = new Map();
    for (const step of this.steps) {
      const old = other.byKey.get(step.key);
      if (!old) marks.set(step, "new");
      else if (origin(old) !== origin(step)) marks.set(step, "changed");
    }
    return { marks, gone: other.steps.filter((step) => !this.byKey.has(step.key)) };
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

  /** A step's words as an element, in the code face if they are code. */
  title(step, length = 400) {
    const prose = (this.sentences && step.text.length) || !(step.isAtom || ["false", "requirement"].includes(step.kind));
    return span(prose ? "title" : "title code", clipped(this.words(step.text, step.name), length));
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
