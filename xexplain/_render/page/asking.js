// The live page's controls: the bar for questions and edits, the actions of a step, and the notices.

const action = (words, onclick, attributes = {}) => element("button", { type: "button", onclick, ...attributes }, words);

function connectAsking(live) {
  const [goal, { page }] = [byId("goal"), live];
  const withGoal = (act) => (event) => {
    event.preventDefault();
    if (!goal.value.trim() && page.step && page.wording !== "letter") live.offer(subjectOf(page.step)[0]);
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
  for (const button of byId("asking").querySelectorAll("[data-ask]")) {
    const { ask: name, about, optional } = button.dataset;
    const plain = about !== "typed" ? () => live.ask(name) : optional === undefined ? withGoal((text) => live.ask(name, text)) : () => live.ask(name, goal.value.trim());
    button.onclick = (event) => live.state && (commands[name] ?? plain)(event);
  }
  connectMenu(byId("further"));
  // The second click of a double click is no request of its own, whichever button has come under it meanwhile.
  const once = (event) => {
    if (event.detail < 2 || !event.target.closest("[data-ask], #reload, #retry, #save")) return;
    event.preventDefault();
    event.stopPropagation();
  };
  document.addEventListener("click", once, true);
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

/** The arrows only move through the menu. A question is asked by a click or by Enter. */
function connectMenu(menu) {
  const items = [...menu.querySelectorAll("summary, button")];
  const close = () => menu.removeAttribute("open");
  menu.onkeydown = (event) => {
    const by = { ArrowDown: 1, ArrowUp: -1, Escape: 0 }[event.key];
    if (by === undefined) return;
    event.preventDefault();
    menu.open = by !== 0;
    items.at(by && (items.indexOf(event.target) + by) % items.length).focus();
  };
  menu.addEventListener("focusout", ({ relatedTarget }) => relatedTarget && !menu.contains(relatedTarget) && close());
  document.addEventListener("click", ({ target }) => items[0].contains(target) || close());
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
  const action = live.action.bind(live);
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
  fill(container, element("form", { onsubmit }, input, live.action("Solve with this", undefined, { type: "submit" })));
  live.page.pin();
  live.page.moves++;
  input.focus();
}

/** A row for each way, repair or fix of a finding, with the button that tries it. What all of them share comes last. */
function offerRows(live, { id, offers }, sentences) {
  const all = offers.map((each) => (sentences ? each.text : each.code));
  const shared = (words) => all.every((phrases) => phrases.includes(words));
  const row = (phrases, number) => {
    const chips = changeChips(phrases.toSorted((one, other) => shared(one) - shared(other)), sentences);
    return element("div", { class: "offer" }, live.action("Try", () => live.change("try", "", { finding: id, number })), span("said", chips));
  };
  return [element("h2", {}, "Try one, without changing any file"), all.map(row)];
}

/** The inputs, and the files that have been saved or could not be read. */
function showNotices(live, { inputs, stale, unread }) {
  const notice = (className, ...children) => element("div", { class: `notice ${className}` }, children);
  const input = (pattern, number) =>
    span("binding", pattern, live.action("\u00d7", () => live.change("remove_input", "", { number }), { "aria-label": `Remove the input ${pattern}` }));
  const reload = action("Reload", () => live.change("reload"), { id: "reload" });
  fill(
    byId("files-changed"),
    unread && notice("error", lines(`The files could not be read again. This page is about them as they were.\n${unread}`), reload),
    !unread && stale.length > 0 && notice("warning", `${stale.join(", ")} changed on disk.`, reload),
  );
  fill(byId("inputs"), inputs.length > 0 && notice("", span("caption", "Inputs"), inputs.map(input)));
}

const lines = (words) => span("said", words.split("\n").map((line) => element("div", {}, line)));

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
