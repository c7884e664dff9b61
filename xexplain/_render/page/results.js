// Reading the results that html.py wrote. A graph's block is parsed only when it is looked at.

const parsed = (block) => JSON.parse(block.textContent);

/** The run: its ending, its sources and its answers. A blank answer holds the findings about the whole program. */
function readRun() {
  const answers = [];
  const blank = () => ({ heading: null, explanations: [], findings: [], remarks: [] });
  const program = blank();
  let open = program;
  let run;
  for (const block of document.querySelectorAll("script[data-kind]")) {
    const kind = block.dataset.kind;
    if (kind === "run") run = parsed(block);
    else if (kind === "answer") answers.push((open = { ...blank(), heading: block }));
    else if (kind === "program") open = program;
    else if (kind === "explanation") open.explanations.push(block);
    else if (kind === "remark") open.remarks.push(parsed(block));
    else open.findings.push(block);
  }
  if (program.findings.length || !answers.length) answers.push(program);
  return { ...run, sources: new Map(run.sources), answers };
}

/** A finding's topic and subject, as in "Why not p", or its title if it has no topic. */
function nameOf(block) {
  const { title, atom } = parsed(block);
  const topic = block.dataset.kind.replaceAll("-", " ").replace(/^./, (letter) => letter.toUpperCase());
  return topic === "Finding" ? title : [topic, atom].filter(Boolean).join(" ");
}

/** What can be asked of an answer: each question has a name and a block for each alternative. */
function questionsOf(answer) {
  const findings = answer.findings.map((block) => ({ name: nameOf(block), blocks: [block] }));
  return answer.explanations.length ? [{ name: "Why", blocks: answer.explanations }, ...findings] : findings;
}

function readGraph(block, titleIfNone) {
  const view = { depth: null, auto_tracing: "all", asked: true };
  return new Graph(block ? parsed(block) : { title: titleIfNone, remarks: [], view, roots: [], steps: [] });
}
