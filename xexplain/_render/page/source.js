// The source, with the selected step's rule marked and its bindings beneath.

const LONGEST_LINE = 2000;
const TOKEN =
  /(?<annotation>%!.*)|(?<comment>%\*.*?\*%|%.*)|(?<string>"(?:[^"\\]|\\.)*")|(?<keyword>#\w+|\bnot\b|:-|:~)|(?<variable>_*[A-Z][\w']*)|(?<number>\d+)|[\w']+|\.\.|[^]/g;

class Source {
  constructor(container, files, bindings, sources) {
    Object.assign(this, { files, bindings, sources, names: [...sources.keys()], file: null, step: null });
    this.strip = new Strip(container, "line");
    fill(files, this.names.map((name) => element("option", {}, name)));
    files.onchange = () => this.open(this.names[files.selectedIndex]);
    if (sources.size) this.open(this.names[0]);
  }

  open(file) {
    this.file = file;
    this.files.selectedIndex = this.names.indexOf(file);
    this.lines = this.sources.get(file).replace(/\r?\n$/, "").split(/\r?\n/);
    this.commented = commentedLines(this.lines);
    this.strip.reset(0, (index) => this.draw(index));
    this.strip.refresh(this.lines.length);
  }

  show(step) {
    const before = this.step;
    this.step = step && this.sources.has(step.file) ? step : null;
    fill(this.bindings, this.step?.bindings.length && [span("caption", "With"), bindingChips(step)]);
    if (this.step && step.file !== this.file) this.open(step.file);
    else if (before || this.step) this.strip.refresh(this.lines.length);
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
    return element("div", { class: current ? "line current" : "line", "data-line": number }, span("", content));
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
  const start = first && step.column ? offsetOfByte(line, step.column - 1) : Math.max(0, line.search(/\S/));
  const rest = clipped(line.slice(start), LONGEST_LINE);
  let end = rest.length;
  // Without a column, any statement of the first line may be the one.
  if (number === step.end_line && (step.column || !first)) {
    const stop = [...rest.matchAll(TOKEN)].find(([token]) => token === ".");
    if (stop) end = stop.index + 1;
  }
  const before = start > LONGEST_LINE ? `\u2026${line.slice(start - 80, start)}` : line.slice(0, start);
  const mark = element("mark", {}, coloured(rest.slice(0, end), new Map(step.bindings)));
  return [coloured(before), mark, coloured(rest.slice(end))];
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
