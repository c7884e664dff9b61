// The start of the live page. It follows the server's state, which all tabs share; the place is each tab's own.

const BUSY_PAUSE = 150;
const IDLE_PAUSE = 1000;
const MESSAGE_TIME = 8000;

class Live {
  constructor(page) {
    Object.assign(this, { page, state: null, mirror: null, turn: Promise.resolve(), asked: 0, notices: null, failed: new Set() });
    /** The requests that this tab waits for, and the mirror and place that it had in each version that Undo returns to. */
    Object.assign(this, { pending: new Map(), left: new Map() });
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

  /** Whether what is shown may no longer be so: the server has gone, or the files could not be read again. */
  get outdated() {
    return !byId("gone").hidden || Boolean(this.state?.unread);
  }

  async show(state) {
    const { page, mirror: old, outdated } = this;
    const known = state.version === old?.version ? { mirror: old } : this.left.get(state.version);
    const mirror = known?.mirror ?? new Mirror(state);
    if (mirror !== old) mirror.content = null;
    const run = await mirror.update(state);
    const place = mirror === old ? page.place : this.arrival(state);
    Object.assign(this, { state, mirror });
    for (const { id, title, error } of state.jobs.filter((job) => job.error && !this.failed.has(job.id))) {
      this.failed.add(id);
      this.say(`${title}: ${error}`);
    }
    state.jobs = state.jobs.filter((job) => !job.error);
    showJobs(this, state.jobs);
    if (run) {
      // An assumption brings a sentence of its own, which alone would make a poor letter.
      if (state.changes.length && !state.worded) place.wording ??= "sentences";
      page.load(run);
      page.open(place, false, true);
    }
    const notices = JSON.stringify([state.version, state.inputs, state.stale, state.unread]);
    if (notices !== this.notices) showNotices(this, state);
    this.notices = notices;
    document.body.classList.toggle("unsolved", !state.answers);
    if (outdated !== this.outdated) this.showOutdated();
  }

  /** The place to show another version at. Undo returns to the one that it was left from. */
  arrival(state) {
    const { page, left } = this;
    if (!page.run) return readAddress();
    left.set(this.mirror.version, { mirror: this.mirror, place: { ...page.place, question: page.question?.name, step: page.step?.key } });
    const back = left.get(state.version)?.place;
    for (const version of left.keys()) if (!state.earlier.some(([each]) => each === version)) left.delete(version);
    const [, answer = 1] = this.state.earlier.find(([version]) => version === state.version) ?? [];
    return { ...page.place, ...(back ?? { answer: Math.max(0, answer - 1), dependents: undefined }), theme: page.place.theme };
  }

  /** Start a job and wait for its end. Returns it, and whether the reader has neither asked nor gone on meanwhile.
   * A request that is still awaited is not sent again, and this tab makes one change at a time. */
  async run(path, body) {
    const key = path === "/changes" ? path : JSON.stringify(body);
    if (this.pending.has(key)) {
      if (this.pending.get(key) !== body.kind + body.value) this.say("Another change is still under way. Wait for it, or cancel it.", "");
      return [null, false];
    }
    const [asked, moves, { version }] = [++this.asked, this.page.moves, this.state];
    // The state can change again while it is fetched. Then the next look at it does.
    const refresh = () => this.refresh().catch((error) => error instanceof Gone && Promise.reject(error));
    this.say(null);
    try {
      if (this.outdated && body.kind !== "reload") throw new Error("This page is out of date, so nothing can be asked or changed.");
      this.pending.set(key, body.kind + body.value);
      let job = await request(path, { ...body, version });
      while (job.status === "running") {
        job = await request(`/jobs/${job.id}?wait=0.3`);
        if (job.status === "running") await refresh();
      }
      await refresh();
      const overtaken = path === "/questions" && version !== this.state.version;
      if (job.status === "failed" && job.error !== this.state.unread) this.say(job.error);
      else if (job.status === "cancelled") this.say(`Cancelled: ${job.title}.${job.findings.length ? " Its tab has what was found until then." : ""}`, "");
      else if (overtaken) this.say(`The program was changed meanwhile, so this is not answered: ${job.title}. Please ask again.`);
      else if (job.note) this.say(job.note, body.kind === "reload" ? "warning" : "");
      return [job, job.status === "done" && !overtaken && asked === this.asked && moves === this.page.moves];
    } catch (error) {
      this.fail(error);
      return [null, false];
    } finally {
      this.pending.delete(key);
    }
  }

  async ask(kind, value = "", more = {}) {
    const { page } = this;
    const [answer, typed] = [page.heading?.number, byId("goal").value];
    const [job, awaited] = await this.run("/questions", { kind, value, answer, ...more });
    if (!awaited) return;
    const found = job.findings.map((id) => this.mirror.findings.get(id)).filter(Boolean);
    if (found.length < job.findings.length) return; // Another tab has asked the same, and its finding stands instead.
    if (kind === "standings") {
      const rated = Object.keys(found[0]?.standings ?? {}).length;
      return this.say(`Of the choices in the proofs found so far, ${digits(rated)} ${rated === 1 ? "is" : "are"} rated.`, "");
    }
    const blocks = found.flatMap(({ sorted }) => [...sorted.findings, ...sorted.explanations]);
    const question = page.questions.find((each) => blocks.includes(each.blocks[0]));
    if (!question) return blocks.length || this.say(found.map(({ text }) => text).join(" ") || "Nothing matches.", "");
    // A letter has no bars and nothing to select, so it stays only if the reader has chosen it.
    page.move({ question: question.name, explanation: 0, step: undefined, wording: page.place.wording ?? "sentences" });
    if (typed !== byId("goal").value || document.activeElement === byId("search")) return;
    byId("tree").focus({ preventScroll: true });
    if (narrow.matches) byId("proof-pane").scrollIntoView();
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

  async change(kind, value = "", more = {}) {
    const [job] = await this.run("/changes", { kind, value, answer: this.page.heading?.number, ...more });
    if (job?.status === "done" && narrow.matches && !kind.endsWith("input")) scrollTo(0, 0);
    if (job?.status !== "done" || kind !== "next") return;
    if (this.state.exhausted) this.say("There is no further answer.", "");
    else this.page.move({ answer: this.state.answers - 1, explanation: 0 });
  }

  cancel(id) {
    request(`/jobs/${id}`, undefined, "DELETE").catch((error) => this.fail(error));
  }

  /** The reader has selected an atom, or something that is none. Then the atom before goes, but what was typed stays. */
  offer(atom) {
    const goal = byId("goal");
    if (atom || goal.value === this.offered) goal.value = this.offered = atom || "";
  }

  /** What stands beside the changes in force. */
  undoing() {
    const [heading] = this.mirror.headings;
    const [was, is] = [heading?.before, heading].map((each) => each && traitsOf(each).join(", "));
    return [span("hint", was && was !== is && `${is}, where it was ${was}`), this.action("Undo", () => this.change("undo"), { id: "undo" })];
  }

  showOffers(sentences) {
    const [container, finding] = [byId("offers"), this.page.question?.blocks[0].finding];
    if (container.shown !== `${finding?.id} ${sentences}`) fill(container, finding && offerRows(this, finding, sentences));
    Object.assign(container, { shown: `${finding?.id} ${sentences}`, hidden: !finding?.offers.length });
  }

  /** A button that needs the server and the program as it stands. */
  action(words, onclick, attributes = {}) {
    return action(words, onclick, { "data-ask": "", disabled: this.outdated ? "" : undefined, ...attributes });
  }

  showOutdated() {
    const gone = !byId("gone").hidden;
    document.body.classList.toggle("outdated", this.outdated);
    for (const control of document.querySelectorAll("[data-ask], #goal")) control.disabled = this.outdated;
    for (const control of document.querySelectorAll("#reload")) control.disabled = gone;
    Object.assign(byId("further"), { inert: this.outdated, open: false });
    byId("save").inert = gone;
    if (this.page.graph) this.page.showOverview();
  }

  /** An error stays until it is dismissed. Any other message goes by itself. */
  say(words, tone = "error") {
    clearTimeout(this.fading);
    if (!tone) this.fading = setTimeout(() => this.say(null), MESSAGE_TIME);
    const close = action("Dismiss", () => this.say(null));
    fill(byId("message"), words && element("div", { class: `notice ${tone}` }, lines(words), close));
  }

  fail(error) {
    if (error instanceof Gone) this.setGone(true);
    else this.say(error.message);
  }

  setGone(gone) {
    byId("gone").hidden = !gone;
    this.showOutdated();
    if (gone) showJobs(this, []);
  }
}

const page = new Page();
connect(page);
const live = new Live(page);
connectAsking(live);
live.follow();
