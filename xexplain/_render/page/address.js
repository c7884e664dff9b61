// The reader's place, kept in the address: it survives a reload, can be linked to, and is what Back returns to.

const NUMBERED = ["answer", "explanation"];
const NAMED = ["question", "dependents", "step", "wording", "theme"];

function readAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const place = {};
  for (const name of NUMBERED) place[name] = Math.max(0, (parseInt(fields.get(name), 10) || 1) - 1);
  for (const name of NAMED) place[name] = fields.get(name) ?? undefined;
  return place;
}

/** With `remember`, Back leads to the address before. `reworded` counts how often the reader has chosen a wording. */
function writeAddress(place, remember, reworded) {
  const fields = [
    ...NUMBERED.filter((name) => place[name]).map((name) => [name, place[name] + 1]),
    ...NAMED.filter((name) => place[name]).map((name) => [name, place[name]]),
  ];
  const hash = `#${new URLSearchParams(fields)}`;
  const same = hash === (location.hash || "#");
  if (same && history.state?.reworded === reworded) return;
  try {
    history[remember && !same ? "pushState" : "replaceState"]({ reworded }, "", hash);
  } catch {
    // A sandboxed frame has no history, and some browsers limit how often it is written.
  }
}
