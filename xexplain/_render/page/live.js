// The start of the live page. It follows the server's state, which all tabs share; the place is each tab's own.

const BUSY_PAUSE = 150;
const IDLE_PAUSE = 1000;
const MESSAGE_TIME = 8000;

class Live {
  constructor(page) {
    Object.assign(this, { page, state: null, mirror: null, turn: Promise.resolve(), asked: 0, notices: null, failed: new Set() });
    page.live = this;
    page.tree.fetch = (step) => (step.isAtom ? this.prove(step.name) : this.openGroup(step));
  }

  /** It ends once the server has gone, so that the token is not offered to whatever takes the port next. */
  async follow() {
    this.setGone(false);
    while (byId("gone").hidden) {
      await this.refresh().catch((error) => error instanceof Gone && this.fail(error));
      await new Promise((resume) => setTimeout(resume, this.state?.jobs.length ? BUSY_PAUSE : IDLE_PAUSE));
    }
  }

  /** Bring the page up to date. Calls take turns. */
  refresh() {
    const work = async () => this.show(await request("/state"));
    return (this.turn = this.turn.then(work, work));
  }

  async show(state) {
    const { page } = this;
    const mirror = state.version === this.mirror?.version ? this.mirror : new Mirror(state);
    const run = await mirror.update(state);
    const changed = this.mirror && mirror !== this.mirror;
    Object.assign(this, { state, mirror });
    for (const { id, title, error } of state.jobs.filter((job) => job.error && !this.failed.has(job.id))) {
      this.failed.add(id);
      this.say(`${title}: ${error}`);
    }
    state.jobs = state.jobs.filter((job) => !job.error);
    showJobs(this, state.jobs);
    if (run) {
      const place = page.run ? page.place : readAddress();
      // An assumption brings a sentence of its own, which alone would make a poor letter.
      if (state.changes.some((change) => change.startsWith("assume"))) place.wording ??= "sentences";
      page.load(run);
      page.open(changed ? { ...place, answer: Math.max(0, state.answers - 1), question: undefined, dependents: undefined } : place);
    }
    const notices = JSON.stringify([state.version, state.inputs, state.stale]);
    if (notices !== this.notices) showChanges(this, state, mirror.headings[0]);
    this.notices = notices;
    document.body.classList.toggle("unsolved", !state.answers);
  }

  /** Start a job and wait for its end. Returns it, and whether the reader has neither asked nor gone on meanwhile. */
  async run(path, body) {
    const [asked, question] = [++this.asked, this.page.place.question];
    this.say(null);
    try {
      let job = await request(path, { ...body, version: this.state.version });
      while (job.status === "running") {
        job = await request(`/jobs/${job.id}?wait=0.3`);
        if (job.status === "running") await this.refresh().catch(() => {});
      }
      await this.refresh();
      if (job.status === "failed") this.say(job.error);
      if (job.status === "cancelled") this.say(`Cancelled: ${job.title}.${job.findings.length ? " Its tab has what was found until then." : ""}`, "");
      return [job, job.status === "done" && asked === this.asked && question === this.page.place.question];
    } catch (error) {
      this.fail(error);
      return [null, false];
    }
  }

  async ask(kind, value = "", more = {}) {
    const { page } = this;
    const answer = page.heading?.number;
    const [job, awaited] = await this.run("/questions", { kind, value, answer, ...more });
    if (!awaited) return;
    const found = job.findings.map((id) => this.mirror.findings.get(id)).filter(Boolean);
    if (kind === "standings") {
      const rated = Object.keys(found[0]?.standings ?? {}).length;
      return this.say(`Of the choices in the proofs found so far, ${digits(rated)} ${rated === 1 ? "is" : "are"} rated.`, "");
    }
    const blocks = found.flatMap(({ sorted }) => sorted.findings);
    const question = page.questions.find((each) => blocks.includes(each.blocks[0]));
    // A letter has no bars and nothing to select, so it stays only if the reader has chosen it.
    if (question) page.move({ question: question.name, explanation: 0, step: undefined, wording: page.place.wording ?? "sentences" });
    else if (!blocks.length) this.say(found.map(({ text }) => text).join(" ") || "Nothing matches.", "");
    if (question) byId("tree").focus({ preventScroll: true });
  }

  /** Why an atom holds or does not. A goal of several literals, or with `not`, can only be asked why not. */
  why(text) {
    let bare = text.replace(/"(?:[^"\\]|\\.)*"/g, "");
    while (/\([^()]*\)/.test(bare)) bare = bare.replace(/\([^()]*\)/g, "");
    return this.ask(/^not\s|^[^:]*,/.test(bare) ? "why_not" : "why", text);
  }

  /** The edits that would make a true atom false, or would reach any other goal. */
  async whatWouldChange(text) {
    const atom = text.replace(/("(?:[^"\\]|\\.)*")|\s+/g, "$1");
    const [first] = await this.matches(atom).catch(() => []);
    return this.ask("how", first === atom ? `not ${atom}` : text);
  }

  async matches(words) {
    const number = this.page.heading?.number;
    return number ? request(`/answers/${number}/atoms?${new URLSearchParams({ words, version: this.state.version })}`) : [];
  }

  /** Show an atom in the answer's tree, with its proof unfolded. */
  async prove(atom) {
    const { page } = this;
    const answer = page.heading?.number;
    if (!answer) return this.say("There is no answer set to ask about.");
    const tree = this.mirror.trees[answer - 1];
    const { graph } = tree;
    if (graph.byKey.get(atom)?.stub ?? true) {
      const [job, awaited] = await this.run("/questions", { kind: "explain", value: atom, answer });
      if (!awaited) return;
      const [, proof] = this.mirror.findings.get(job.findings[0])?.blocks[0] ?? [];
      if (!proof?.roots.length) return this.say(`No true atom matches ${atom}.`, "");
      atom = proof.steps[proof.roots[0]].name;
    }
    tree.list(atom);
    page.move({ question: "Answer", explanation: 0, step: atom });
    page.goTo(graph.byKey.get(atom));
    if (!page.tree.current.open) page.tree.toggle(page.tree.current);
  }

  openGroup(group) {
    const { page } = this;
    this.mirror.trees[page.place.answer].unfold(group);
    page.restyle({ step: group.key });
    page.tree.toggle(page.tree.current);
  }

  async change(kind, value = "") {
    const [job] = await this.run("/changes", { kind, value });
    if (job?.status !== "done" || kind !== "next") return;
    if (this.state.exhausted) this.say("There is no further answer.", "");
    else this.page.move({ answer: this.state.answers - 1, explanation: 0 });
  }

  cancel(id) {
    request(`/jobs/${id}`, undefined, "DELETE").catch((error) => this.fail(error));
  }

  /** The page has selected a step. What the reader has typed is not overwritten by a mere redrawing. */
  select(step) {
    if (!step) return;
    const [atom] = subjectOf(step);
    if (atom && !this.page.opening && document.activeElement !== byId("goal")) byId("goal").value = atom;
    byId("step").querySelector("h3").after(stepActions(this, step));
  }

  /** An error stays until it is dismissed. Any other message goes by itself. */
  say(words, tone = "error") {
    clearTimeout(this.fading);
    if (!tone) this.fading = setTimeout(() => this.say(null), MESSAGE_TIME);
    const close = action("Dismiss", () => this.say(null));
    fill(byId("message"), words && element("div", { class: `notice ${tone}` }, span("said", words.split("\n").map((line) => element("div", {}, line))), close));
  }

  fail(error) {
    if (error instanceof Gone) this.setGone(true);
    else this.say(error.message);
  }

  setGone(gone) {
    byId("gone").hidden = !gone;
    byId("asking").inert = gone;
    if (gone) showJobs(this, []);
  }
}

const page = new Page();
connect(page);
const live = new Live(page);
connectAsking(live);
live.follow();
