// The live page's controls: the bar for questions and edits, the actions of a step, and the notices.

const action = (words, onclick, attributes = {}) => element("button", { type: "button", onclick, ...attributes }, words);

function connectAsking(live) {
  const goal = byId("goal");
  const withGoal = (act) => (event) => {
    event.preventDefault();
    if (goal.value.trim()) return act(goal.value.trim());
    live.say("First select an atom, or type an atom or a goal.");
    goal.focus();
  };
  const commands = {
    why: withGoal((text) => live.why(text)),
    why_not: withGoal((text) => live.ask("why_not", text)),
    how: withGoal((text) => live.whatWouldChange(text)),
    assume: withGoal((text) => live.change("assume", text)),
    what_if: withGoal((text) => live.change("what_if", text)),
    input: withGoal((text) => live.change("input", text)),
    explain: withGoal((text) => live.prove(text)),
  };
  for (const { value } of byId("further").querySelectorAll("[data-about=typed]")) commands[value] ??= withGoal((text) => live.ask(value, text));
  const run = (name, event) => (commands[name] ? commands[name](event) : live.ask(name));
  for (const button of byId("asking").querySelectorAll("[data-ask]")) button.onclick = (event) => run(button.dataset.ask, event);
  byId("further").onchange = (event) => {
    run(event.target.value, event);
    event.target.selectedIndex = 0;
  };
  byId("retry").onclick = () => live.follow();
  byId("save").href = `/saved?token=${encodeURIComponent(TOKEN_OF_LINK)}`;
  goal.onkeydown = (event) => {
    if (event.key === "Enter") commands.why(event);
    if (event.key === "Escape") byId("tree").focus();
  };
  goal.oninput = async () => {
    const typed = goal.value;
    const atoms = typed.length > 1 ? await live.matches(typed).catch(() => []) : [];
    if (typed === goal.value) fill(byId("goals"), atoms.map((atom) => element("option", { value: atom })));
  };
}

/** The atom that a step is about, and whether it is true. */
function subjectOf(step) {
  if (step.isAtom) return [step.name, true];
  return [step.kind === "false" && step.key.match(/^#.*?false (.*)/s)?.[1], false];
}

/** What can be asked of the selected step, and done to it. */
function stepActions(live, step) {
  const [atom, holds] = subjectOf(step);
  const source = live.state.sources.indexOf(step.file);
  const solved = live.state.answers > 0;
  const given = ["fact", "external"].includes(step.kind);
  const actions = element(
    "div",
    { class: "actions" },
    atom && solved && action(holds ? "Why this?" : "Why not?", () => live.why(atom)),
    atom && solved && action("What would change it?", () => live.ask("how", holds ? `not ${atom}` : atom)),
    atom && !given && action(holds ? "Assume it is false" : "Assume it is true", () => live.change("assume", holds ? `not ${atom}` : atom)),
    step.kind === "fact" && action("Edit", () => editFact(live, atom, actions)),
    given && action("Drop", () => live.change("what_if", `not ${atom}`)),
    !atom && solved && source >= 0 && !/^#(edit|input) /.test(step.key) && action("Does this rule fire?", () => live.ask("rule", "", { source, number: step.line })),
  );
  return actions;
}

function editFact(live, atom, container) {
  const input = element("input", { class: "code", "aria-label": "The edited fact", spellcheck: false });
  input.value = atom;
  const onsubmit = (event) => {
    event.preventDefault();
    const edited = input.value.trim().replace(/\.$/, "");
    if (edited && edited !== atom) live.change("what_if", `${edited}, not ${atom}`);
  };
  fill(container, element("form", { onsubmit }, input, element("button", {}, "Solve with this")));
  input.focus();
}

/** The changes that are in force, the inputs, and the files that have been saved. */
function showChanges(live, { changes, inputs, stale }, heading) {
  const traits = [heading?.before, heading].map((each) => each && traitsOf(each).join(", "));
  const notice = (className, ...children) => element("div", { class: `notice ${className}` }, children);
  fill(
    byId("changes"),
    changes.length > 0 &&
      notice(
        "",
        span("caption", "Changed"),
        changes.map((change) => span("binding", change)),
        traits[0] && traits[0] !== traits[1] && span("", `${traits[1]}, where it was ${traits[0]}`),
        action("Undo", () => live.change("undo"), { id: "undo" }),
      ),
    inputs.length > 0 && notice("", span("caption", "Inputs"), inputs.map((input) => span("binding", input))),
    stale.length > 0 && notice("warning", `${stale.join(", ")} changed on disk.`, action("Reload", () => live.change("reload"), { id: "reload" })),
  );
}

/** A line for each job that has run for a moment. Lines stay in place, so that their buttons can be pressed. */
function showJobs(live, jobs) {
  const container = byId("jobs");
  for (const line of [...container.children]) if (!jobs.some(({ id }) => line.id === `job-${id}`)) line.remove();
  for (const { id, title, doing, seconds } of jobs.filter((job) => job.seconds > 0.25)) {
    const made = () => element("div", { id: `job-${id}`, class: "notice" }, span("spinner"), span("code", clipped(title, 80)), span("hint"), action("Cancel", () => live.cancel(id)));
    const line = byId(`job-${id}`) ?? container.appendChild(made());
    fill(line.querySelector(".hint"), `${doing} \u00b7 ${Math.floor(seconds)} s`);
  }
}
