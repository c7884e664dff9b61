// What stands above the proof: the steppers, the answer's atoms, the questions, and what changed.

const FIRST_ATOMS = 100;

/** `aria-disabled`, because a disabled button would drop the keyboard's focus. */
function showStepper(stepper, text, index, length, move) {
  const [previous, output, next] = stepper.children;
  stepper.hidden = !text;
  fill(output, text);
  previous.setAttribute("aria-disabled", index <= 0);
  next.setAttribute("aria-disabled", index >= length - 1);
  previous.onclick = () => move(-1);
  next.onclick = () => move(1);
}

/** clingo's word. A lay reader gets it only if it is bad news, and in plain words. */
function showEnding(run, lay, outdated) {
  const plain = /^UNKNOWN|interrupted/.test(run.ending) ? "Stopped before the end" : run.ending === "UNSATISFIABLE" && "No outcome is possible";
  const words = lay ? plain : run.ending + (run.semantics === "stable" ? "" : `, ${run.semantics} models`);
  const ending = fill(byId("ending"), outdated ? "Out of date" : words);
  ending.style.setProperty("--tone", `var(--${outdated ? "quiet" : run.answers[0].heading && !lay ? "green" : "red"})`);
  ending.hidden = run.bare || !ending.textContent;
}

/** The phrases of some changes, as elements. */
const changeChips = (phrases, sentences) => phrases.map((words, index) => [index > 0 && "; ", span(sentences ? "change" : "change code", words)]);

/** The changes in force lead every view. `more` is what the live page adds. */
function showInForce(changes, sentences, more) {
  const lead = element("strong", {}, "This is not the actual outcome. ");
  const list = element("div", { class: "said" }, lead, "It supposes these changes: ", changeChips(changes.flatMap((each) => (sentences ? each.text : each.code)), sentences));
  const [banner, shown] = [byId("in-force"), list.textContent + more.map((each) => each.textContent)];
  if (banner.shown !== shown) Object.assign(fill(banner, list, more), { shown, hidden: !changes.length });
}

/** An answer's cost and the like. Of a cost with many levels, those in a row that are zero are counted. */
const traitsOf = (heading) => heading.traits.map((trait) => trait.replace(/(?: 0\b){5,}/g, (zeros) => ` 0\u00d7${zeros.length / 2}`));

/** The shown atoms, led by those that differ from `before`. One for which `leads` holds is a button. */
function showAtoms(container, atoms, before, leads, goTo) {
  const [now, old] = before ? [new Set(atoms), new Set(before)] : [];
  const entries = before ? [...atoms.filter((atom) => !old.has(atom)), ...before.filter((atom) => !now.has(atom)), ...atoms.filter((atom) => old.has(atom))] : atoms;
  const chip = (atom) => {
    const change = !before ? "" : !old.has(atom) ? "added" : now.has(atom) ? "" : "removed";
    const attributes = { class: `atom ${change}`, title: change || undefined };
    const text = change === "added" ? `+ ${atom}` : atom;
    if (change === "removed" || !leads(atom)) return element("span", attributes, text);
    // Search is the keyboard's way to an atom: a hundred tab stops before the proof would be in the way.
    return element("button", { ...attributes, tabindex: -1, onclick: () => goTo(atom) }, text);
  };
  fill(container, entries.length ? some(entries, FIRST_ATOMS, chip) : span("hint", "No atoms are shown."));
}

/** Put an atom first among the shown ones, and mark it. */
function pointAtAtom(container, atom) {
  for (const chip of [...container.children]) {
    if (chip.textContent === printable(atom)) chip.remove();
    chip.classList.remove("sought");
  }
  container.prepend(span("atom sought", atom));
  container.scrollTop = 0;
}

function showQuestions(container, questions, current, ask) {
  const focused = container.contains(document.activeElement);
  const tab = ({ name }, index) => element("button", { "aria-current": index === current, title: name, onclick: () => ask(index) }, clipped(name, 60));
  fill(container, questions.map(tab)).hidden = questions.length < 2;
  const chosen = container.children[current];
  if (chosen) container.scrollLeft = chosen.offsetLeft + (chosen.offsetWidth - container.clientWidth) / 2;
  if (focused) container.children[current]?.focus();
}

/** One line on how this graph differs from the one before it. */
function describeChanges({ since, marks, gone }, lens) {
  const marked = (mark) => [...marks.keys()].filter((step) => marks.get(step) === mark);
  const hidden = [...marks.keys()].filter((step) => !lens.shows(step)).length;
  const told = lens.sentences ? gone.filter((step) => !step.muted && lens.speaks(step)) : gone;
  const names = told.slice(0, 3).map((step) => clipped(lens.words(step.text, step.name), 80));
  if (names.length && gone.length > names.length) names.push("\u2026");
  const parts = [
    marked("new").length && `${counted(marked("new").length, "step")} new`,
    marked("changed").length && `${digits(marked("changed").length)} changed`,
    gone.length && `${digits(gone.length)} gone${names.length ? ` (${names.join("; ")})` : ""}`,
  ].filter(Boolean);
  const aside = hidden ? ` Switch to atoms to see ${digits(hidden)} of the marks.` : "";
  return `Compared with ${since}: ${parts.join(", ") || "the same steps"}.${aside}`;
}
