// A result as `--format=plain` words it. An entry leads to the step that it starts with.

function showLetter(container, graph, goTo) {
  const paragraph = ([level, mark, words]) => {
    const step = graph.stepSaying(words);
    const link = step && element("button", { class: "quiet", onclick: () => goTo(step), "aria-label": "Show this step" }, "step \u203a");
    return element("p", { class: mark ? "entry" : "", style: `--level: ${level}` }, mark && span("number-of", mark), span("said", words), link);
  };
  fill(container, graph.letter.map(paragraph));
}
