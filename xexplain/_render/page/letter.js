// A result as `--format=plain` words it. An entry leads to the step that it starts with.

function showLetter(container, graph, goTo) {
  const bare = (text) => text.toLowerCase().replace(/[.!?:]$/, "");
  const told = new Map(graph.steps.flatMap((step) => (step.muted ? [] : step.text.map((text) => [bare(text), step]))));
  const paragraph = ([level, mark, words]) => {
    const step = told.get(bare(words.split(/(?<=[.!?:]) /)[0])) ?? told.get(bare(words));
    const link = step && element("button", { class: "quiet", onclick: () => goTo(step), "aria-label": "Show this step" }, "step \u203a");
    return element("p", { class: mark ? "entry" : "", style: `--level: ${level}` }, mark && span("number-of", mark), span("said", words), link);
  };
  fill(container, graph.letter.map(paragraph));
}
