// Results as html_blocks.py writes them. A block has a kind and a way to read it, and is read only when it is looked at.

const blankAnswer = () => ({ heading: null, explanations: [], findings: [], remarks: [], standings: new Map() });

/** Put a block where it belongs in an answer. */
function addBlock(answer, kind, read) {
  if (kind === "remark") answer.remarks.push(read());
  else answer[kind === "explanation" ? "explanations" : "findings"].push({ kind, read });
}

/** A finding's topic and subject, as in "Why not p", or its title if it has no topic. */
function nameOf(block) {
  const { title, subject } = graphOf(block);
  const topic = block.kind.replaceAll("-", " ").replace(/^./, (letter) => letter.toUpperCase());
  return topic === "Finding" ? title : [topic, subject].filter(Boolean).join(" ");
}

/** What has been asked of an answer: each question has a name and a block for each alternative. */
function questionsOf(answer) {
  const questions = answer.explanations.length ? [{ name: "Why", blocks: answer.explanations }] : [];
  const seen = new Map();
  for (const block of answer.findings) {
    const name = nameOf(block);
    seen.set(name, (seen.get(name) ?? 0) + 1);
    questions.push({ name: seen.get(name) > 1 ? `${name} (${seen.get(name)})` : name, blocks: [block] });
    for (const [atom, standing] of Object.entries(graphOf(block).standings)) answer.standings.set(atom, standing);
  }
  return questions;
}

const UNASKED = ["explanation", "proof", "conflict", "not-answered", "what-if"];

/** The first question that the command asked. A saved page falls back on what a run tells unasked, in that order. */
function openingQuestion(questions, live) {
  const rank = ({ blocks: [block] }) => (live ? block.opening || Infinity : UNASKED.indexOf(block.kind));
  return questions.reduce((first, each) => (rank(each) < rank(first) ? each : first), questions[0]);
}

const graphOf = (block) => (block.graph ??= new Graph(block.read()));

const emptyGraph = (title) => new Graph({ title, remarks: [], view: { auto_tracing: "all", asked: true }, roots: [], steps: [] });
