// On paper nothing scrolls and nothing can be pressed, so all the rows and atoms that are in view are drawn.

function connectPrinting(page) {
  const { strip } = page.tree;
  let before = null;
  const setPrinting = (printing) => {
    if (!page.graph || printing === Boolean(before)) return;
    if (printing) {
      before = [strip.start, strip.end, strip.container.scrollTop];
      strip.draw(0, strip.length);
      for (let more; (more = byId("answer-atoms").querySelector(".quiet")); ) more.click();
    } else {
      strip.draw(before[0], before[1]);
      strip.container.scrollTop = before[2];
      before = null;
    }
  };
  window.addEventListener("beforeprint", () => setPrinting(true));
  window.addEventListener("afterprint", () => setPrinting(false));
  matchMedia("print").addEventListener("change", ({ matches }) => setPrinting(matches));
}
