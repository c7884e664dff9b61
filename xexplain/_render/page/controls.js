// The buttons and keys of the page.

const prefersDark = matchMedia("(prefers-color-scheme: dark)");

/** Without a theme, it is the system's. */
function setTheme(theme) {
  document.documentElement.dataset.theme = ["dark", "light"].includes(theme) ? theme : prefersDark.matches ? "dark" : "light";
}

function connect(page) {
  for (const each of document.querySelectorAll(".static")) each.remove();
  byId("app").hidden = false;
  setTheme(readAddress().theme);
  const wording = (name) => () => page.restyle({ wording: name });
  const clicks = {
    letter: wording("letter"),
    sentences: wording("sentences"),
    atoms: wording("atoms"),
    dependents: () => page.showDependents(page.step),
    back: () => page.showDependents(null),
    unfold: () => page.tree.unfoldAll(),
    fold: () => page.tree.foldAll(),
    theme: () => page.restyle({ theme: document.documentElement.dataset.theme === "dark" ? "light" : "dark" }),
    help: () => byId("keys").showModal(),
    "all-atoms": () => {
      const all = byId("answer-atoms").classList.toggle("all");
      fill(byId("all-atoms"), all ? "Show fewer" : "Show all").setAttribute("aria-expanded", all);
    },
  };
  const keys = {
    "/": () => {
      byId("search").focus();
      byId("search").select();
    },
    "[": () => page.moveAnswer(-1),
    "]": () => page.moveAnswer(1),
    ",": () => page.moveAlternative(-1),
    ".": () => page.moveAlternative(1),
    "+": clicks.unfold,
    "-": clicks.fold,
    "?": clicks.help,
    a: () => byId("goal")?.select(),
    d: () => page.showDependents(page.dependentsOf ? null : page.step),
    l: () => clicks[page.wording === "letter" ? "sentences" : "letter"](),
    n: () => page.walk(1),
    p: () => page.walk(-1),
    s: () => clicks[page.wording === "sentences" ? "atoms" : "sentences"](),
    w: () => page.ask((page.questions.indexOf(page.question) + 1) % page.questions.length),
    t: clicks.theme,
    Escape: clicks.back,
  };
  for (const [id, action] of Object.entries(clicks)) byId(id).onclick = () => page.graph && action();
  document.addEventListener("keydown", (event) => {
    // Many keyboards need AltGr or Option for a bracket; AltGr can report itself as Ctrl with Alt.
    const chord = (event.ctrlKey || event.metaKey || event.altKey) && !(event.altKey && "[]".includes(event.key));
    if (chord || !page.graph || event.defaultPrevented || event.target.closest("input, select, dialog, details")) return;
    if (keys[event.key]) {
      event.preventDefault();
      keys[event.key]();
    } else if (/^(Arrow|Home|End)/.test(event.key) && page.wording !== "letter" && !event.target.closest("#source")) {
      byId("tree").focus({ preventScroll: true });
      page.tree.press(event);
    }
  });
  window.addEventListener("resize", () => page.offerAllAtoms());
  window.addEventListener("popstate", ({ state }) => page.run && page.returnTo(readAddress(), state));
  connectPrinting(page);
  prefersDark.onchange = () => setTheme(page.place.theme);
}
