// The live page's tree of an answer's atoms. A predicate or an atom is a stub until it is unfolded.

const ATOMS_WITHOUT_GROUPS = 30;
const naturally = new Intl.Collator("en", { numeric: true }).compare;

/** An atom's predicate. One whose first argument is a string, as in `attr("node",X)`, is split by that if `finely`. */
function groupOf(atom, finely) {
  const [, name, kind] = atom.match(/^([^(]*)(?:\(("[^"]*"),)?/);
  return finely && kind ? `${name}(${kind}, \u2026)` : name;
}

function gathered(atoms, finely) {
  const groups = new Map();
  for (const atom of atoms) {
    const name = groupOf(atom, finely);
    (groups.get(name) ?? groups.set(name, []).get(name)).push(atom);
  }
  return groups;
}

class AnswerTree {
  constructor(atoms) {
    const title = atoms.length ? `The answer shows ${counted(atoms.length, "atom")}` : "The answer shows no atom";
    this.graph = Object.assign(emptyGraph(title), { grows: true, remarks: ["Unfold an atom for its proof, or select it and ask about it."] });
    this.block = { kind: "answer", graph: this.graph };
    const groups = atoms.length > ATOMS_WITHOUT_GROUPS ? gathered(atoms, false) : new Map(atoms.map((atom) => [atom, [atom]]));
    this.graph.roots = this.stubs(groups);
  }

  /** The step of that key, which is made as a stub if it is new. */
  step(key, fields) {
    const { byKey, steps } = this.graph;
    if (!byKey.has(key)) {
      const blank = { key, name: key, kind: "step", isAtom: true, stub: true, text: [], notes: [], bindings: [], below: [] };
      steps.push(byKey.set(key, { ...blank, ...fields }).get(key));
    }
    return byKey.get(key);
  }

  stubs(groups) {
    return [...groups.keys()].sort(naturally).map((name) => {
      const atoms = groups.get(name);
      if (atoms.length === 1) return this.step(atoms[0]);
      return this.step(`#group ${name}`, { name: `${name} \u00b7 ${digits(atoms.length)}`, kind: "group", isAtom: false, atoms });
    });
  }

  /** Give a group its atoms, or a few smaller groups. */
  unfold(group) {
    if (!group.stub) return;
    const finer = group.key.endsWith(")") ? null : gathered(group.atoms, true);
    const split = finer?.size > 1 && finer.size * 4 <= group.atoms.length && !finer.has(group.key.slice("#group ".length));
    group.below = split ? this.stubs(finer) : group.atoms.sort(naturally).map((atom) => this.step(atom));
    group.stub = false;
  }

  /** Take the steps of a proof. Those that are here already stay, so no cycle can come of it. */
  graft(proof) {
    const { graph } = this;
    for (const step of proof.steps.filter(({ key }) => this.step(key).stub)) {
      const below = step.below.map(({ key }) => this.step(key));
      Object.assign(this.step(step.key), step, { below, stub: false, searched: null });
    }
    graph.view.auto_tracing = proof.view.auto_tracing;
    graph.hasSentences ||= proof.hasSentences;
    for (const { key } of proof.roots) this.list(key);
  }

  /** Make sure that an atom stands in its group, or else at the top. */
  list(atom) {
    const { roots } = this.graph;
    let steps = roots;
    for (let group; (group = steps.find((each) => each.atoms?.includes(atom))); steps = group.below) this.unfold(group);
    if (!steps.includes(this.step(atom))) roots.push(this.step(atom));
  }
}
