// The live page's requests. interface.py describes them.

const TOKEN_OF_LINK = new URLSearchParams(location.search).get("token");

class Gone extends Error {}

/** The server's reply. Throws `Gone` if there is none, and an error with its words if it refuses. */
async function request(path, body, method = body ? "POST" : "GET") {
  const headers = { Authorization: `Bearer ${TOKEN_OF_LINK}`, "Content-Type": "application/json" };
  let reply, content;
  try {
    reply = await fetch(path, { method, headers, body: body && JSON.stringify(body) });
    content = await (reply.headers.get("Content-Type") === "application/json" ? reply.json() : reply.text());
  } catch {
    throw new Gone();
  }
  if (reply.status === 403) throw new Gone(); // Another server has taken the port.
  if (!reply.ok) throw new Error(content.detail ?? content);
  return content;
}

/** What the server holds for one version of the program. Each piece is fetched once. */
class Mirror {
  constructor(state) {
    const source = (name, index) => [name, () => request(`/sources/${index}?version=${state.version}`)];
    Object.assign(this, { version: state.version, sources: new Map(state.sources.map(source)) });
    Object.assign(this, { headings: [], trees: [], findings: new Map(), content: null });
  }

  /** Fetch what is new in the state. Returns the run, or null if it is as it was. */
  async update(state) {
    const content = JSON.stringify([state.answers, state.exhausted, state.findings]);
    if (content === this.content) return null;
    while (this.headings.length < state.answers) {
      this.headings.push(await request(`/answers/${this.headings.length + 1}?version=${this.version}`));
      this.trees.push(new AnswerTree(this.headings.at(-1).atoms));
    }
    for (const { id } of state.findings) if (!this.findings.has(id)) this.add(await request(`/findings/${id}`));
    this.content = content;
    const findings = state.findings.map(({ id }) => this.findings.get(id));
    const answers = this.headings.length ? this.headings.map((heading) => this.answer(heading, findings)) : [this.answer(null, findings)];
    return { ending: state.result, semantics: state.semantics, exhausted: state.exhausted, sources: this.sources, answers, changes: state.in_force, worded: state.worded };
  }

  /** Proofs become a part of their answer's tree. That of an atom that was unfolded has no tab beside it. */
  add(finding) {
    finding.sorted = blankAnswer();
    for (const [kind, content] of finding.blocks) {
      if (kind === "explanation") this.trees[finding.answer - 1].graft(new Graph(structuredClone(content)));
      if (kind !== "explanation" || !finding.value) addBlock(finding.sorted, kind, () => content);
    }
    for (const block of finding.sorted.findings) Object.assign(block, { opening: finding.opening, finding });
    this.findings.set(finding.id, finding);
  }

  /** The findings about the program stand with those of each answer. */
  answer(heading, findings) {
    const answer = { ...blankAnswer(), heading: heading && (() => heading) };
    if (heading) answer.findings.push(this.trees[heading.number - 1].block);
    for (const { sorted, standings } of findings.filter((each) => !each.answer || each.answer === heading?.number)) {
      for (const list of ["explanations", "findings", "remarks"]) answer[list].push(...sorted[list]);
      for (const [atom, standing] of Object.entries(standings)) answer.standings.set(atom, standing);
    }
    return answer;
  }
}
