// The graph around the selected step, in columns: its reasons to the left, what follows to the right.

const BOXES_IN_A_COLUMN = 6;
const COLUMN_WIDTH = 190;

class Surroundings {
  constructor(container, goTo) {
    this.container = container;
    this.goTo = goTo;
    this.width = 0;
    new ResizeObserver(() => {
      if (this.width !== container.clientWidth) this.show(this.lens, this.step);
    }).observe(container);
  }

  show(lens, step) {
    const focused = this.container.contains(document.activeElement);
    Object.assign(this, { lens, step, width: this.container.clientWidth });
    if (!step) return fill(this.container);
    const boxes = new Map();
    const box = (each) => {
      const title = lens.words(each.text, each.name);
      const attributes = { class: "box", title, "data-kind": each.kind, "aria-current": each === step };
      boxes.set(each, element("button", { ...attributes, onclick: () => this.goTo(each) }, lens.title(each, 120, /(?<=[(,])/)));
      return boxes.get(each);
    };
    const column = ({ steps, more }) =>
      element("div", { class: "column" }, steps.map(box), more > 0 && span("hint", `and ${digits(more)} more`));
    const sheet = element("div", { class: "columns" }, this.columns().map(column));
    fill(this.container, sheet);
    sheet.append(this.arrows(boxes));
    const centre = boxes.get(step);
    this.container.scrollTop = centre.offsetTop + (centre.offsetHeight - this.container.clientHeight) / 2;
    this.container.scrollLeft = centre.offsetLeft + (centre.offsetWidth - this.width) / 2;
    if (focused) centre.focus({ preventScroll: true });
  }

  /** As many columns as fit, added to the left and to the right in turn. */
  columns() {
    const room = Math.max(3, Math.floor(this.width / COLUMN_WIDTH));
    const columns = [{ steps: [this.step], more: 0 }];
    const placed = new Set([this.step]);
    const beyond = (column, edges) => {
      const next = [...new Set(column.steps.flatMap((each) => edges.get(each)))].filter((each) => !placed.has(each));
      const steps = next.slice(0, BOXES_IN_A_COLUMN);
      for (const each of steps) placed.add(each);
      return steps.length ? [{ steps, more: next.length - steps.length }] : [];
    };
    for (let round = 0; round < room; round++) {
      if (columns.length < room) columns.unshift(...beyond(columns[0], this.lens.below));
      if (columns.length < room) columns.push(...beyond(columns.at(-1), this.lens.above));
    }
    return columns;
  }

  arrows(boxes) {
    const make = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
    const drawing = make("svg");
    const position = (box) => [...box.closest(".columns").children].indexOf(box.parentElement);
    for (const [step, head] of boxes) {
      for (const premise of this.lens.below.get(step)) {
        const near = step === this.step || premise === this.step;
        // An arrow that skips a column would pass behind its boxes, and seem to start there.
        if (!boxes.has(premise) || (!near && Math.abs(position(boxes.get(premise)) - position(head)) > 1)) continue;
        const path = drawing.appendChild(make("path"));
        path.setAttribute("d", arrow(boxes.get(premise), head));
        path.classList.toggle("near", near);
      }
    }
    return drawing;
  }
}

/** A path from one box to another. Inside a column it bows out to the right; in a cycle it runs backwards. */
function arrow(tail, head) {
  const side = (box, right) => [box.offsetLeft + (right ? box.offsetWidth + 1 : -1), box.offsetTop + box.offsetHeight / 2];
  const forward = tail.offsetLeft < head.offsetLeft;
  const backward = tail.offsetLeft > head.offsetLeft;
  const [x1, y1] = side(tail, !backward);
  const [x2, y] = side(head, !forward);
  const y2 = forward ? y + Math.max(-6, Math.min(6, (y1 - y) / 10)) : y + 7;
  const out = backward ? -22 : 22;
  const back = forward ? -1 : 1;
  const tip = `M${x2 + 5 * back},${y2 - 3} L${x2},${y2} L${x2 + 5 * back},${y2 + 3}`;
  return `M${x1},${y1} C${x1 + out},${y1} ${x2 + 22 * back},${y2} ${x2},${y2} ${tip}`;
}
