// The selected step in full: where it comes from, its bindings, side conditions, aggregates and neighbours.

const ORIGINS = {
  fact: "Given as a fact",
  rule: "Derived by a rule",
  show: "Printed by a #show statement",
  choice: "Chosen by a choice rule",
  disjunction: "Chosen from a disjunction",
  external: "Set from outside the program",
  circular: "Derived by a rule, through a cycle",
  false: "False in this answer",
  blocked: "A rule that could have derived the atom, but did not",
  requirement: "A requirement",
  conflict: "A conflict",
};

const STANDINGS = {
  forced: "Every answer set has it.",
  cheaper: "Every answer set without it costs more than the optimum.",
  free: "Some answer set that costs no more lacks it.",
};

function bindingChips(step) {
  return step.bindings.map(([name, value]) => span("binding", span("variable", name), ` = ${value}`));
}

function showStep(container, lens, step, standing, goTo) {
  if (!step) return fill(container, span("hint", "Nothing is selected."));
  const entry = (name, present, ...content) => present && [element("dt", {}, name), element("dd", {}, content)];
  const chips = (children) => element("div", { class: "chips" }, children);
  const chip = (each) => element("button", { "data-kind": each.kind, onclick: () => goTo(each) }, lens.title(each, 80));
  const links = (name, steps) => entry(name, steps.length, chips(some(steps, 12, chip)));
  const note = ({ reading, text, items }) =>
    element(
      "div",
      {},
      text.length > 0 && `${text.join("; ")} \u00b7 `,
      span(step.isAtom ? "code" : "", reading),
      items.length > 0 && element("ul", {}, some(items, 20, (item) => element("li", { class: "code" }, item))),
    );

  const place = step.file ? `${step.file}:${step.line}` : "";
  const named = step.label && step.label !== place ? step.label : "";
  const origin = [named, place].filter(Boolean).join(", ");
  const role = ORIGINS[step.kind];
  const worded = step.text.length > 0 && step.text.join("; ") !== step.name;
  const entries = [
    entry(step.isAtom ? "Atom" : "In code", worded && lens.sentences, span("code", step.name)),
    entry("Sentence", worded && !lens.sentences, step.text.join("; ")),
    entry("Origin", role || origin, role, origin && span("hint", role ? ` \u00b7 ${origin}` : origin)),
    entry("Standing", standing, span(`tag ${standing}`, standing), ` ${STANDINGS[standing]}`),
    entry("Bindings", step.bindings.length, chips(bindingChips(step))),
    entry(step.isAtom ? "Conditions" : "Notes", lens.notes(step).length, some(lens.notes(step), 20, note)),
    links(step.isAtom ? "Rests on" : step.kind === "group" ? "Atoms" : "Because of", lens.below.get(step)),
    links("Leads to", lens.above.get(step)),
  ];
  fill(container, element("h3", {}, lens.title(step, Infinity)), element("dl", {}, entries));
  container.scrollTop = 0;
}
