// Building elements. Users' text enters the document only here, and only as text.

const CONTROL = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

const byId = (id) => document.getElementById(id);

/** The text with its control characters spelled out, as the other formats spell them. */
function printable(text) {
  return text.replace(CONTROL, (character) => {
    const code = character.charCodeAt(0).toString(16);
    if (character === "\n") return "\\n";
    return code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, "0")}`;
  });
}

/** Replace an element's children. They may be strings, elements or arrays; false ones are left out. */
function fill(parent, ...children) {
  parent.replaceChildren();
  for (const child of children.flat(Infinity)) {
    if (child) parent.append(typeof child === "string" ? printable(child) : child);
  }
  return parent;
}

/** A new element. Functions among the attributes become handlers, and undefined ones are left out. */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") made[name] = value;
    else if (value !== undefined) made.setAttribute(name, printable(String(value)));
  }
  return fill(made, children);
}

const span = (className, ...children) => element("span", { class: className }, children);
const digits = (number) => number.toLocaleString("en");
const counted = (number, noun) => `${digits(number)} ${noun}${number === 1 ? "" : "s"}`;
const clipped = (text, length) => (text.length > length ? `${text.slice(0, length)}\u2026` : text);

/** The first `limit` items made into elements, then a button for the next ones. */
function some(items, limit, make) {
  const made = items.slice(0, limit).map(make);
  if (items.length <= limit) return made;
  const onclick = () => more.replaceWith(...some(items.slice(limit), 500, make));
  const more = element("button", { class: "quiet", onclick }, `${digits(items.length - limit)} more`);
  return [...made, more];
}
