// The state of the page: which answer, question and step the reader is at, and in which wording.

const MOST_COMPARED = 50;
const narrow = matchMedia("(max-width: 860px), (max-height: 480px)");

class Page {
  constructor() {
    Object.assign(this, { run: null, place: {}, graph: null, heading: null, step: null, dependentsOf: null, opening: false });
    /** How often the reader has gone to another view, and how often and which wording they have chosen. */
    Object.assign(this, { moves: 0, reworded: history.state?.reworded ?? 0, chosenWording: readAddress().wording });
    /** Only the live page has this. */
    this.live = null;
    const goTo = (step) => this.goTo(step);
    this.tree = new Tree(byId("tree"), (step) => this.select(step), (step) => this.answer.standings.get(step.key));
    this.source = new Source(byId("source"), byId("files"), byId("bindings"));
    this.surroundings = new Surroundings(byId("surroundings"), goTo);
    this.search = new Search(byId("search"), byId("matches"), this, (match) => this.leaveSearch(match));
  }

  /** Take the results of a run. `open` then shows one. */
  load(run) {
    if (run.sources !== this.run?.sources) this.source.load(run.sources);
    this.run = run;
    document.querySelector("main").classList.toggle("no-source", !run.sources.size);
  }

  /** Go to a place, which is as `readAddress` gives it. What the run lacks of it is replaced by the nearest.
   * With `stay`, nothing scrolls or is drawn anew that can be left as it is. */
  open(place, remember = false, stay = false) {
    const { run, graph: old } = this;
    const oldWording = old && this.wording;
    const index = Math.min(place.answer, run.answers.length - 1);
    const answer = (this.answer = run.answers[index]);
    this.questions = questionsOf(answer);
    this.heading = answer.heading?.();
    const first = openingQuestion(this.questions, Boolean(this.live));
    this.question = this.questions.find(({ name }) => name === place.question) ?? first;
    const explanation = this.question?.blocks[place.explanation] ? place.explanation : 0;
    this.place = { ...place, answer: index, explanation, question: remember ? this.question?.name : place.question };
    const block = this.question?.blocks[explanation];
    this.graph = block ? graphOf(block) : emptyGraph(this.heading ? "No explanation" : "No answer set was found");
    this.changes = this.compare();
    this.dependentsOf = this.graph.byKey.get(place.dependents) ?? null;
    setTheme(place.theme);
    Object.assign(this, { opening: true, staying: stay && this.graph === old && this.wording === oldWording });
    this.showGraph(this.graph.byKey.get(place.step) ?? (this.staying && this.step));
    Object.assign(this, { opening: false, staying: false });
    this.showOverview();
    writeAddress(this.place, remember, this.reworded);
  }

  /** Back or Forward. Neither undoes a theme or a wording that was chosen since. A typed address has no `entry`. */
  returnTo(place, entry) {
    this.moves++;
    if (entry) place.theme = this.place.theme;
    if (entry && entry.reworded !== this.reworded) place.wording = this.chosenWording;
    this.open(place);
  }

  /** The reader is at work here, so what arrives must not replace this view. */
  pin() {
    Object.assign(this.place, { question: this.question?.name, step: this.step?.key });
    writeAddress(this.place, false, this.reworded);
  }

  /** Change some of the place, so that Back returns to the present one. */
  move(changes) {
    this.moves++;
    this.open({ ...this.place, question: this.question?.name, dependents: undefined, ...changes }, true);
  }

  /** An explanation is compared with the one before it, and the first with those of the answer before. */
  compare() {
    const { place, question, graph } = this;
    if (place.explanation) {
      return { since: `explanation ${place.explanation}`, ...graph.changesSince([graphOf(question.blocks[place.explanation - 1])]) };
    }
    const before = this.heading && !graph.grows && this.run.answers[place.answer - 1];
    const same = before && questionsOf(before).find(({ name }) => name === question?.name);
    if (!same || same.blocks[0] === question.blocks[0]) return { marks: new Map() };
    return { since: `answer ${before.heading().number}`, ...graph.changesSince(same.blocks.slice(0, MOST_COMPARED).map(graphOf)) };
  }

  showOverview() {
    const { run, heading, place } = this;
    const answers = run.answers.length;
    const alternatives = this.question?.blocks.length ?? 0;
    const named = heading && !run.bare;
    const total = `${run.exhausted ? "" : "at least "}${digits(answers)}`;
    const position = named && heading.number === place.answer + 1 ? ` of ${total}` : "";
    const answer = named && [`Answer ${digits(heading.number)}${position}`, ...traitsOf(heading)].join(" \u00b7 ");
    const explanation = alternatives > 1 && `Explanation ${digits(place.explanation + 1)} of ${digits(alternatives)}`;
    const further = this.live && !run.exhausted && !this.live.outdated;
    showStepper(byId("answers"), answer, place.answer, answers + further, (by) => this.moveAnswer(by));
    showStepper(byId("explanations"), explanation, place.explanation, alternatives, (by) => this.moveAlternative(by));
    showQuestions(byId("questions"), this.questions, this.questions.indexOf(this.question), (index) => this.ask(index));
    byId("answer").hidden = !named || (this.wording === "letter" && !this.live);
    const before = heading?.before ?? run.answers[place.answer - 1]?.heading();
    const leads = (atom) => this.live || this.graph.byKey.has(atom);
    if (named) showAtoms(byId("answer-atoms"), heading.atoms, before?.atoms, leads, (atom) => this.goToAtom(atom));
    this.offerAllAtoms();
    const lay = this.wording === "letter" || (run.worded && place.wording !== "atoms");
    showEnding(run, lay, this.live?.outdated);
    showInForce(run.changes, lay, this.live?.undoing() ?? []);
    this.live?.showOffers(lay);
  }

  offerAllAtoms() {
    const atoms = byId("answer-atoms");
    byId("all-atoms").hidden = !atoms.matches(".all") && atoms.scrollHeight <= atoms.clientHeight + 2;
  }

  /** The reader's choice of `letter`, `sentences` or `atoms`, or the nearest that this graph has. */
  get wording() {
    const { graph, place } = this;
    const wanted = ["sentences", "atoms"].includes(place.wording) ? place.wording : "letter";
    if (wanted === "letter" && graph.letter.length && !this.dependentsOf) return wanted;
    return wanted !== "atoms" && graph.hasSentences ? "sentences" : "atoms";
  }

  /** Draw the proof, or what depends on a step, folded as the reader left it. Select `wanted` if it is there. */
  showGraph(wanted) {
    const { graph } = this;
    const lens = (this.lens = new Lens(graph, this.wording !== "atoms"));
    if (!lens.shows(this.dependentsOf)) this.dependentsOf = null;
    const { wording, dependentsOf: origin } = this;
    document.body.dataset.wording = wording;
    byId("letter").hidden = !graph.letter.length;
    byId("sentences").disabled = !graph.hasSentences;
    for (const id of ["letter", "sentences", "atoms"]) byId(id).setAttribute("aria-pressed", id === wording);
    if (wording === "letter" && !this.staying) showLetter(byId("letter-text"), graph, (step) => this.goTo(step));

    byId("back").hidden = !origin;
    byId("fold").hidden = byId("unfold").hidden = !lens.roots.length;
    const title = origin ? `What depends on ${clipped(lens.words(origin.text, origin.name), 120)}` : clipped(lens.heading(), 200);
    fill(byId("title"), title);
    document.title = `${this.run.changes.length ? "Supposing changes: " : ""}${printable(title)} \u00b7 xexplain`;
    fill(byId("remarks"), (origin ? [this.countDependents()] : this.remarks()).map((text) => element("p", {}, text)));
    const view = `${lens.sentences} ${origin?.key}`;
    this.tree.show(lens, origin ? [origin] : lens.roots, origin ? lens.above : lens.below, this.changes.marks, graph.foldings.get(view));
    graph.foldings.set(view, this.tree.top);
    if (!this.tree.rows.length) this.select(null);
    else if (!wanted || !this.tree.reveal(wanted, this.staying)) this.tree.select(this.tree.rows[0]);
  }

  remarks() {
    const { graph, lens, changes, answer } = this;
    const hidden = graph.roots.length && !lens.roots.length && "Every step is muted or has no sentence. Switch to atoms to see them.";
    const ofExplanations = !answer.explanations.length || this.question.blocks === answer.explanations ? answer.remarks : [];
    return [...graph.remarks, ...ofExplanations, hidden, changes.since && describeChanges(changes, lens)].filter(Boolean);
  }

  countDependents() {
    const { lens, dependentsOf } = this;
    const all = reach([dependentsOf], lens.above).size - 1;
    const direct = lens.above.get(dependentsOf).filter((step) => step !== dependentsOf).length;
    if (!all) return "No other step here depends on it.";
    return `${counted(all, "step")} here depend${all === 1 ? "s" : ""} on it, ${digits(direct)} directly.`;
  }

  select(step) {
    const same = this.staying && step === this.step;
    this.step = step;
    byId("dependents").disabled = !step;
    if (!(same && byId("step").querySelector("form, :focus"))) this.describe(step, same);
    if (!same) this.source.show(step && placed(step), this.lens?.graph.weights);
    this.surroundings.show(this.lens, step);
    const tour = this.dependentsOf ? [] : this.graph.tour.filter((each) => this.lens.shows(each));
    const at = tour.findIndex((each) => each === step || (!tour.includes(step) && each.below.includes(step)));
    const words = at < 0 ? `Walk through ${counted(tour.length, "step")}` : `Step ${digits(at + 1)} of ${digits(tour.length)}`;
    this.walk = (by) => tour[at + by] && this.goTo(tour[at + by]);
    showStepper(byId("tour"), tour.length > 1 && words, Math.max(at, -1), tour.length, this.walk);
    if (!this.opening) this.chosen();
  }

  describe(step, same) {
    const pane = byId("step");
    const [focused, top] = [pane.contains(document.activeElement), pane.scrollTop];
    showStep(pane, this.lens, step, this.answer.standings.get(step?.key), (next) => this.goTo(next));
    if (step && this.live) pane.querySelector("h3").after(stepActions(this.live, step));
    if (same) pane.scrollTop = top;
    if (focused) byId("tree").focus({ preventScroll: true });
  }

  /** The reader has selected a step. In a narrow window the page scrolls, so that the source does not cover its row. */
  chosen() {
    this.pin();
    this.live?.offer(this.step && subjectOf(this.step)[0]);
    if (narrow.matches) byId("tree").querySelector('[aria-selected="true"]')?.scrollIntoView({ block: "nearest" });
  }

  /** Select a step wherever it is, leaving the letter, the sentences or the dependents if they do not have it. */
  goTo(step) {
    if (this.wording !== "letter" && this.tree.reveal(step)) return;
    const wording = this.lens.sentences && this.lens.shows(step) ? "sentences" : "atoms";
    this.move({ step: step.key, wording: wording === this.wording ? this.place.wording : wording });
    this.chosen();
  }

  /** Go to an atom of the answer: to its step here or in another question, or else to its place among the atoms. */
  goToAtom(atom) {
    this.live?.offer(atom);
    if (this.live && this.graph.grows) return this.live.prove(atom);
    if (this.graph.byKey.has(atom)) return this.goTo(this.graph.byKey.get(atom));
    if (this.live) return this.live.prove(atom);
    const other = this.questions.find(({ blocks }) => graphOf(blocks[0]).byKey.has(atom));
    if (other) this.move({ question: other.name, explanation: 0 });
    if (other) return this.goTo(this.graph.byKey.get(atom));
    byId("answer").hidden = false;
    pointAtAtom(byId("answer-atoms"), atom);
  }

  leaveSearch(match) {
    const { step, question, explanation } = match ?? {};
    if (question && graphOf(question.blocks[explanation]) !== this.graph) this.move({ question: question.name, explanation, step: undefined });
    if (step?.kind && !(step.stub && step.isAtom)) this.goTo(step);
    else if (step && !step.isTab) this.goToAtom(step.name);
    byId("tree").focus({ preventScroll: true });
  }

  moveAnswer(by) {
    const answer = this.place.answer + by;
    if (this.run.answers[answer]) this.move({ answer, explanation: 0 });
    else if (by > 0 && !this.run.exhausted) this.live?.change("next");
  }

  moveAlternative(by) {
    const explanation = this.place.explanation + by;
    if (this.question?.blocks[explanation]) this.move({ explanation });
  }

  ask(index) {
    const question = this.questions[index];
    if (question && question !== this.question) this.move({ question: question.name, explanation: 0, step: undefined });
  }

  /** Change the wording or the theme, which Back does not undo. */
  restyle(changes) {
    if (changes.wording) Object.assign(this, { chosenWording: changes.wording, reworded: this.reworded + 1 });
    this.open({ ...this.place, step: this.step?.key, ...changes }, false, !changes.step);
  }

  /** Turn the tree upside down at a step, or back with null. */
  showDependents(step) {
    if (step === this.dependentsOf) return;
    this.move({ dependents: step?.key, step: (this.dependentsOf && !step ? this.dependentsOf : this.step)?.key });
    byId("tree").focus();
  }
}

/** The step whose rule the source shows for this one. A step of an argument has that of its first requirement. */
const placed = (step) => (step.file ? step : (step.below.find((each) => each.kind === "requirement" && each.file) ?? step));
