// The live page's tree of an answer's atoms. An atom is a stub until it is unfolded, and then gets its proof.

const ATOMS_WITHOUT_GROUPS = 30;

class AnswerTree {
  constructor(atoms) {
    const { compare } = new Intl.Collator("en", { numeric: true });
    const steps = [...new Set(atoms)].sort(compare).map((name) => ({ name, kind: "step", stub: true }));
    const all = steps.map((_, index) => index);
    const roots = steps.length > ATOMS_WITHOUT_GROUPS ? grouped(steps, all) : all;
    const title = steps.length ? `The answer shows ${counted(steps.length, "atom")}` : "The answer shows no atom";
    const remarks = ["Unfold an atom for its proof, or select it and ask about it."];
    this.graph = new Graph({ title, remarks, view: { auto_tracing: "all", asked: true }, roots, steps });
    this.graph.grows = true;
    this.block = { kind: "answer", graph: this.graph };
  }

  /** Take the steps of a proof. Those that are here already stay, so no cycle can come of it. */
  graft(proof) {
    const { graph } = this;
    const fresh = proof.steps.filter((step) => graph.byKey.get(step.key)?.stub ?? true);
    for (const step of fresh.filter(({ key }) => !graph.byKey.has(key))) {
      graph.byKey.set(step.key, step);
      graph.steps.push(step);
    }
    for (const step of fresh) {
      const below = step.below.map(({ key }) => graph.byKey.get(key));
      Object.assign(graph.byKey.get(step.key), step, { below, stub: false, searched: null });
    }
    const listed = new Set(graph.roots.flatMap((root) => (root.isAtom ? [root] : root.below)));
    graph.roots.push(...proof.roots.map(({ key }) => graph.byKey.get(key)).filter((root) => !listed.has(root)));
    graph.view.auto_tracing = proof.view.auto_tracing;
    graph.hasSentences ||= proof.hasSentences;
  }
}

/** Add a step for each predicate, and return their indexes. A predicate that names a kind first is split by that. */
function grouped(steps, indexes) {
  const groups = new Map();
  for (const index of indexes) {
    const [, name, kind] = steps[index].name.match(/^([^(]*)(?:\(("[^"]*"),)?/);
    const title = kind ? `${name}(${kind}, \u2026)` : name;
    (groups.get(title) ?? groups.set(title, []).get(title)).push(index);
  }
  const group = ([name, below]) => ({ name: `${name} \u00b7 ${digits(below.length)}`, key: `#group ${name}`, kind: "group", below });
  return [...groups].map((each) => (each[1].length > 1 ? steps.push(group(each)) - 1 : each[1][0]));
}
