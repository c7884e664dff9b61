// A long list of which only a stretch is in the document. It grows when the reader scrolls to either end.

const STRETCH = 120;

class Strip {
  constructor(container, noun) {
    this.container = container;
    this.noun = noun;
    this.reset(0, null);
    container.addEventListener("scroll", () => {
      const left = container.scrollHeight - container.scrollTop - container.clientHeight;
      if (left < 40 && this.end < this.length) this.grow(1);
      else if (container.scrollTop < 40 && this.start > 0) this.grow(-1);
    });
  }

  /** Start on another list, whose elements `make` builds from their index. */
  reset(length, make) {
    Object.assign(this, { length, make, start: 0, end: 0, items: [] });
    fill(this.container);
  }

  /** Rebuild the stretch after the list has changed, without moving it. */
  refresh(length) {
    const top = this.container.scrollTop;
    this.length = length;
    this.draw(this.start < length ? this.start : 0, Math.max(this.end, this.start + 2 * STRETCH));
    this.container.scrollTop = top;
  }

  /** The element at an index, if it is in the document. */
  at(index) {
    return this.items[index - this.start];
  }

  /** Scroll an item into view. Unlike scrollIntoView, this never moves the page around the list. */
  reveal(index, centre = false) {
    const nearStart = this.start > 0 && index < this.start + 5;
    if (nearStart || !this.at(index)) this.draw(index - STRETCH, index + STRETCH);
    const item = this.at(index);
    if (!item) return;
    const { scrollTop, clientHeight } = this.container;
    const above = item.offsetTop < scrollTop;
    const below = item.offsetTop + item.offsetHeight * (centre ? 4 : 1) > scrollTop + clientHeight;
    if (centre && (above || below)) this.container.scrollTop = item.offsetTop - clientHeight / 3;
    else if (above) this.container.scrollTop = item.offsetTop;
    else if (below) this.container.scrollTop = item.offsetTop + item.offsetHeight - clientHeight;
  }

  /** Add a stretch at one end, keeping what the reader sees in place. */
  grow(direction) {
    const anchor = direction > 0 ? this.end - 1 : this.start;
    const offset = this.at(anchor).offsetTop - this.container.scrollTop;
    this.draw(anchor - STRETCH, anchor + STRETCH);
    this.container.scrollTop = this.at(anchor).offsetTop - offset;
  }

  draw(start, end) {
    this.start = Math.max(0, Math.min(start, this.length - 1));
    this.end = Math.min(this.length, end);
    this.items = Array.from({ length: this.end - this.start }, (_, offset) => this.make(this.start + offset));
    const more = (number, direction) =>
      number > 0 &&
      element("button", { class: "more", tabindex: -1, onclick: () => this.grow(direction) }, counted(number, `more ${this.noun}`));
    fill(this.container, more(this.start, -1), this.items, more(this.length - this.end, 1));
  }
}
