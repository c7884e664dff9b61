// The start of the saved page, whose results stand in the document.

/** The run: its ending, its sources and its answers. The findings about the program stand with those of each answer. */
function readRun() {
  const answers = [];
  const program = blankAnswer();
  let open = program;
  let run;
  for (const block of document.querySelectorAll("script[data-kind]")) {
    const kind = block.dataset.kind;
    const read = () => JSON.parse(block.textContent);
    if (kind === "run") run = read();
    else if (kind === "answer") answers.push((open = { ...blankAnswer(), heading: read }));
    else if (kind === "program") open = program;
    else addBlock(open, kind, read);
  }
  for (const answer of answers) answer.findings.push(...program.findings);
  if (!answers.length) answers.push(program);
  return { ...run, sources: new Map(run.sources), answers };
}

const page = new Page();
connect(page);
page.load(readRun());
page.open(readAddress());
byId("tree").focus({ preventScroll: true });
