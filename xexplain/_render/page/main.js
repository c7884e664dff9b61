// The state of the page, and the controls that change it.

class Page {
  constructor(run) {
    Object.assign(this, { run, place: null, graph: null, heading: null, step: null, dependentsOf: null, sentences: true });
    const goTo = (step) => this.goTo(step);
    this.tree = new Tree(byId("tree"), (step) => this.select(step));
    this.source = new Source(byId("source"), byId("files"), byId("bindings"), run.sources);
    this.surroundings = new Surroundings(byId("surroundings"), goTo);
    this.search = new Search(byId("search"), byId("matches"), () => this.lens, (step) => this.leaveSearch(step));

    document.querySelector("main").classList.toggle("no-source", !run.sources.size);
    const ending = fill(byId("ending"), run.ending, run.semantics !== "stable" && `, ${run.semantics} models`);
    ending.style.setProperty("--tone", run.answers[0].heading ? "var(--green)" : "var(--red)");
    ending.hidden = run.bare;

    // Whoever asked why not wants to see that first.
    const [first] = run.answers;
    this.open({ answer: 0, question: first.findings.length && first.explanations.length ? 1 : 0, alternative: 0 });
    byId("tree").focus({ preventScroll: true });
  }

  /** Go to an alternative of a question about an answer, and compare it with where the reader was. */
  open(place) {
    const old = { ...this };
    this.answer = this.run.answers[place.answer];
    if (this.answer !== old.answer) {
      this.questions = questionsOf(this.answer);
      this.atomsBefore = old.heading?.atoms;
      this.heading = this.answer.heading && parsed(this.answer.heading);
    }
    this.place = { ...place, question: Math.max(0, Math.min(place.question, this.questions.length - 1)) };
    this.question = this.questions[this.place.question];
    this.graph = readGraph(this.question?.blocks[place.alternative], this.heading ? "No explanation" : "No answer set was found");
    this.changes = { marks: new Map() };
    if (old.question && old.question.name === this.question?.name) {
      const since = this.answer === old.answer ? `explanation ${old.place.alternative + 1}` : `answer ${old.heading?.number}`;
      this.changes = { since, ...this.graph.changesSince(old.graph) };
    }
    this.dependentsOf = null;
    this.showOverview();
    this.showGraph(old.question?.name === this.question?.name && this.graph.byKey.get(old.step?.key));
  }

  showOverview() {
    const { run, heading, place } = this;
    const answers = run.answers.length;
    const alternatives = this.question?.blocks.length ?? 0;
    const named = heading && !run.bare;
    const position = named && heading.number === place.answer + 1 ? ` of ${digits(answers - !run.answers.at(-1).heading)}` : "";
    const answer = named && [`Answer ${digits(heading.number)}${position}`, ...heading.traits].join(" \u00b7 ");
    const explanation = alternatives > 1 && `Explanation ${digits(place.alternative + 1)} of ${digits(alternatives)}`;
    showStepper(byId("answers"), answer || (answers > 1 && (run.ending.startsWith("UNSAT") ? "No answer" : "The program")), place.answer, answers, (by) => this.moveAnswer(by));
    showStepper(byId("explanations"), explanation, place.alternative, alternatives, (by) => this.moveAlternative(by));
    showQuestions(byId("questions"), this.questions, place.question, (question) => this.ask(question));
    byId("answer").hidden = !named;
    if (named) showAtoms(byId("answer-atoms"), heading.atoms, this.atomsBefore, this.graph, (step) => this.goTo(step));
    this.offerAllAtoms();
    document.title = `${printable(this.graph.title)} \u00b7 xexplain`;
  }

  offerAllAtoms() {
    const atoms = byId("answer-atoms");
    byId("all-atoms").hidden = !atoms.matches(".all") && atoms.scrollHeight <= atoms.clientHeight + 2;
  }

  /** Draw the proof, or what depends on a step, and select `wanted` if it is there. */
  showGraph(wanted) {
    const { graph } = this;
    const lens = (this.lens = new Lens(graph, this.sentences && graph.hasSentences));
    byId("sentences").disabled = !graph.hasSentences;
    byId("sentences").setAttribute("aria-pressed", lens.sentences);
    byId("atoms").setAttribute("aria-pressed", !lens.sentences);

    if (!lens.shows(this.dependentsOf)) this.dependentsOf = null;
    const origin = this.dependentsOf;
    byId("back").hidden = !origin;
    byId("fold").hidden = byId("unfold").hidden = !lens.roots.length;
    fill(byId("title"), origin ? `What depends on ${clipped(origin.name, 120)}` : clipped(graph.title, 160));
    fill(byId("remarks"), (origin ? [this.countDependents()] : this.remarks()).map((text) => element("p", {}, text)));
    this.tree.show(lens, origin ? [origin] : lens.roots, origin ? lens.above : lens.below, this.changes.marks);
    if (!this.tree.rows.length) this.select(null);
    else if (!wanted || !this.tree.reveal(wanted)) this.tree.select(this.tree.rows[0]);
  }

  remarks() {
    const { graph, lens, changes } = this;
    const hidden = graph.roots.length && !lens.roots.length && "Every step is muted or has no sentence. Switch to atoms to see them.";
    return [...graph.remarks, ...this.answer.remarks, hidden, changes.since && describeChanges(changes, lens)].filter(Boolean);
  }

  countDependents() {
    const { lens, dependentsOf } = this;
    const all = reach([dependentsOf], lens.above).size - 1;
    const direct = lens.above.get(dependentsOf).filter((step) => step !== dependentsOf).length;
    if (!all) return "No other step here depends on it.";
    return `${counted(all, "step")} here depend${all === 1 ? "s" : ""} on it, ${digits(direct)} directly.`;
  }

  select(step) {
    this.step = step;
    byId("dependents").disabled = !step;
    const focused = byId("step").contains(document.activeElement);
    showStep(byId("step"), this.lens, step, (next) => this.goTo(next));
    if (focused) byId("tree").focus({ preventScroll: true });
    this.source.show(step);
    this.surroundings.show(this.lens, step);
  }

  /** Select a step wherever it is, leaving the sentences or the dependents if they do not have it. */
  goTo(step) {
    if (this.tree.reveal(step)) return;
    this.sentences &&= this.lens.shows(step);
    this.dependentsOf = null;
    this.showGraph(step);
  }

  leaveSearch(step) {
    byId("tree").focus({ preventScroll: true });
    if (step) this.goTo(step);
  }

  moveAnswer(by) {
    const answer = this.place.answer + by;
    if (this.run.answers[answer]) this.open({ ...this.place, answer, alternative: 0 });
  }

  moveAlternative(by) {
    const alternative = this.place.alternative + by;
    if (this.question?.blocks[alternative]) this.open({ ...this.place, alternative });
  }

  ask(question) {
    if (this.questions[question] && question !== this.place.question) this.open({ ...this.place, question, alternative: 0 });
  }

  useSentences(sentences) {
    this.sentences = sentences;
    this.showGraph(this.step);
  }

  /** Turn the tree upside down at a step, or back with null. */
  showDependents(step) {
    if (step === this.dependentsOf) return;
    this.dependentsOf = step;
    this.showGraph(this.step);
    byId("tree").focus();
  }
}

function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
}

function connect(page) {
  const switchTheme = () => setTheme(document.documentElement.dataset.theme !== "dark");
  const clicks = {
    sentences: () => page.useSentences(true),
    atoms: () => page.useSentences(false),
    dependents: () => page.showDependents(page.step),
    back: () => page.showDependents(null),
    unfold: () => page.tree.unfoldAll(),
    fold: () => page.tree.foldAll(),
    theme: switchTheme,
    help: () => byId("keys").showModal(),
    "all-atoms": () => {
      const all = byId("answer-atoms").classList.toggle("all");
      fill(byId("all-atoms"), all ? "Show fewer" : "Show all").setAttribute("aria-expanded", all);
    },
  };
  const keys = {
    "/": () => {
      byId("search").focus();
      byId("search").select();
    },
    "[": () => page.moveAnswer(-1),
    "]": () => page.moveAnswer(1),
    ",": () => page.moveAlternative(-1),
    ".": () => page.moveAlternative(1),
    "+": clicks.unfold,
    "-": clicks.fold,
    "?": clicks.help,
    d: () => page.showDependents(page.dependentsOf ? null : page.step),
    s: () => page.useSentences(!page.sentences),
    w: () => page.ask((page.place.question + 1) % page.questions.length),
    t: switchTheme,
    Escape: clicks.back,
  };
  for (const [id, action] of Object.entries(clicks)) byId(id).onclick = action;
  document.addEventListener("keydown", (event) => {
    // Many keyboards need AltGr or Option for a bracket; AltGr can report itself as Ctrl with Alt.
    const chord = (event.ctrlKey || event.metaKey || event.altKey) && !(event.altKey && "[]".includes(event.key));
    if (chord || !keys[event.key] || event.target.closest("input, select, dialog")) return;
    event.preventDefault();
    keys[event.key]();
  });
  window.addEventListener("resize", () => page.offerAllAtoms());
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
prefersDark.onchange = () => setTheme(prefersDark.matches);
setTheme(prefersDark.matches);
connect(new Page(readRun()));
