// Reading the results that html.py wrote. A graph's block is parsed only when it is looked at.

const parsed = (block) => JSON.parse(block.textContent);

/** The run: its ending, its sources and its answers. A run without answers gets a blank one, to hold its conflict. */
function readRun() {
  const answers = [];
  const blank = () => ({ heading: null, explanations: [], findings: [], remarks: [] });
  let run;
  for (const block of document.querySelectorAll("script[data-kind]")) {
    const kind = block.dataset.kind;
    if (kind === "run") run = parsed(block);
    else if (kind === "answer") answers.push({ ...blank(), heading: block });
    else if (kind === "conflict") answers.push({ ...blank(), findings: [block] });
    else if (kind === "explanation") answers.at(-1).explanations.push(block);
    else if (kind === "why-not") answers.at(-1).findings.push(block);
    else if (kind === "remark") answers.at(-1).remarks.push(parsed(block));
  }
  return { ...run, sources: new Map(run.sources), answers: answers.length ? answers : [blank()] };
}

/** What can be asked of an answer: each question has a name and a block for each alternative. */
function questionsOf(answer) {
  const name = (block) => (block.dataset.kind === "conflict" ? "Conflict" : `Why not ${parsed(block).atom}`);
  const findings = answer.findings.map((block) => ({ name: name(block), blocks: [block] }));
  return answer.explanations.length ? [{ name: "Why", blocks: answer.explanations }, ...findings] : findings;
}

function readGraph(block, titleIfNone) {
  const view = { depth: null, auto_tracing: "all", asked: true };
  return new Graph(block ? parsed(block) : { title: titleIfNone, remarks: [], view, roots: [], steps: [] });
}
