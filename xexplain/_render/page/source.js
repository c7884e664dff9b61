// The source, with the selected step's rule marked and its bindings beneath.

const LONGEST_LINE = 2000;
const TOKEN =
  /(?<annotation>%!.*)|(?<comment>%\*.*?\*%|%.*)|(?<string>"(?:[^"\\]|\\.)*")|(?<keyword>#\w+|\bnot\b|:-|:~)|(?<variable>_*[A-Z][\w']*)|(?<number>\d+)|[\w']+|\.\.|[^]/g;

class Source {
  constructor(container, files, bindings) {
    Object.assign(this, { files, bindings });
    this.strip = new Strip(container, "line");
    files.onchange = () => this.open(this.names[files.selectedIndex]);
  }

  /** Take the sources: each name with its text, or with a function that fetches it. */
  load(sources) {
    Object.assign(this, { sources, names: [...sources.keys()], file: null, step: null });
    fill(this.files, this.names.map((name) => element("option", {}, name)));
  }

  open(file) {
    const { sources } = this;
    const text = sources.get(file);
    this.file = file;
    this.files.selectedIndex = this.names.indexOf(file);
    this.lines = typeof text === "string" ? text.replace(/\r?\n$/, "").split(/\r?\n/) : [];
    this.commented = commentedLines(this.lines);
    this.strip.reset(0, (index) => this.draw(index));
    this.strip.refresh(this.lines.length);
    if (this.step?.file === file) this.strip.reveal(this.step.line - 1, true);
    if (typeof text === "string") return;
    const arrived = (fetched) => sources.set(file, fetched) === this.sources && this.file === file && this.open(file);
    text().then(arrived, () => {}); // The page says elsewhere that the server has gone.
  }

  /** `weights` are a profile's, by which the lines are shaded. */
  show(step, weights = []) {
    const before = this.step || this.weights !== weights;
    this.weights = weights;
    this.step = step && this.sources.has(step.file) ? step : null;
    fill(this.bindings, this.step?.bindings.length && [span("caption", "With"), bindingChips(step)]);
    if (this.step && step.file !== this.file) this.open(step.file);
    else if (this.file === null && this.names.length) this.open(this.names[0]);
    else if (this.file !== null && (before || this.step)) this.strip.refresh(this.lines.length);
    if (this.step) this.strip.reveal(step.line - 1, true);
  }

  draw(index) {
    const number = index + 1;
    const step = this.step;
    const current = step?.file === this.file && step.line <= number && number <= step.end_line;
    const line = this.lines[index];
    let content;
    if (current) content = markedLine(line, number, step);
    else if (this.commented.has(index)) content = span("comment", clipped(line, LONGEST_LINE));
    else content = coloured(clipped(line, LONGEST_LINE));
    const shaded = this.weights?.findLast(([file, first, last]) => file === this.file && first <= number && number <= last);
    const style = shaded && `--weight: ${shaded[3]}`;
    return element("div", { class: current ? "line current" : "line", "data-line": number, style }, span("", content));
  }
}

/** The indexes of the lines that start inside a block comment. */
function commentedLines(lines) {
  const inside = new Set();
  let depth = 0;
  lines.forEach((line, index) => {
    if (depth) inside.add(index);
    if (!line.includes("%")) return;
    for (const [token] of line.matchAll(/%\*|\*%|%|"(?:[^"\\]|\\.)*"/g)) {
      if (token === "%*") depth++;
      else if (token === "*%" && depth) depth--;
      else if (token === "%" && !depth) break;
    }
  });
  return inside;
}

/** One line of the step's rule. Other statements on the same line stay outside the mark. */
function markedLine(line, number, step) {
  const first = number === step.line;
  const known = first && (step.column ? offsetOfByte(line, step.column - 1) : startOfRule(line, step));
  const start = Number.isInteger(known) ? known : Math.max(0, line.search(/\S/));
  const rest = clipped(line.slice(start), LONGEST_LINE);
  let end = rest.length;
  if (number === step.end_line && known !== null) {
    const stop = [...rest.matchAll(TOKEN)].find(([token]) => token === ".");
    if (stop) end = stop.index + 1;
  }
  const before = start > LONGEST_LINE ? `\u2026${line.slice(start - 80, start)}` : line.slice(0, start);
  const mark = element("mark", {}, coloured(rest.slice(0, end), new Map(step.bindings)));
  return [coloured(before), mark, coloured(rest.slice(end))];
}

/** Where a requirement, which has no column, starts: at the statement most like its code. Null if none stands out. */
function startOfRule(line, step) {
  if (line.length > LONGEST_LINE || !(step.kind === "requirement" || step.name.endsWith("."))) return null;
  const values = new Map(step.bindings);
  const tokens = (code) => [...code.matchAll(TOKEN)].filter(({ 0: token, groups }) => token.trim() && !groups.comment && !groups.annotation);
  const pairs = (code) => {
    const words = tokens(tokens(code).map(([token]) => values.get(token) ?? token).join(" ")).map(([token]) => token);
    return new Set(words.map((word, index) => `${words[index - 1]} ${word}`));
  };
  const starts = tokens(line).filter((_, index, all) => !index || all[index - 1][0] === ".").map(({ index }) => index);
  if (step.end_line > step.line) return starts.at(-1) ?? null;
  const wanted = pairs(step.name);
  const likeness = starts.map((start, index) => {
    const own = pairs(line.slice(start, starts[index + 1]));
    return [...own].filter((pair) => wanted.has(pair)).length / (own.size + wanted.size);
  });
  const best = Math.max(...likeness);
  return likeness.filter((each) => each === best).length === 1 ? starts[likeness.indexOf(best)] : null;
}

/** clingo's columns count the bytes of UTF-8. */
function offsetOfByte(line, bytes) {
  return new TextEncoder().encodeInto(line, new Uint8Array(bytes)).read;
}

function coloured(code, values = new Map()) {
  const parts = [""];
  for (const { 0: token, groups } of code.matchAll(TOKEN)) {
    const kind = Object.keys(groups).find((name) => groups[name]);
    const title = values.has(token) ? `${token} = ${values.get(token)}` : undefined;
    if (kind) parts.push(element("span", { class: kind, title }, token), "");
    else parts[parts.length - 1] += token;
  }
  return parts;
}
