// Elements, notices, files and keys. Text is only ever set as text, so a user's caption cannot become markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * The page's element with this id, which must be of this kind.
 * @template {Element} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

const notices = document.body.appendChild(element("div", { className: "notices", role: "status" }));

/**
 * Shows a message over the page. Errors and warnings stay until they are clicked or cleared.
 * @param {string} text
 * @param {"info" | "warning" | "error"} [kind]
 */
export function notify(text, kind = "info") {
  withdraw(text);
  const notice = element("p", { className: kind, title: "Click to close", tabIndex: 0 }, text);
  notice.onclick = () => notice.remove();
  notice.onkeydown = ({ key }) => {
    if (key === "Enter") notice.remove();
  };
  notices.append(notice);
  if (notices.children.length > 4) notices.firstChild?.remove();
  if (kind === "info") setTimeout(() => notice.remove(), 4000);
}

/**
 * Takes back a message whose cause has gone.
 * @param {string} text
 */
export function withdraw(text) {
  for (const old of [...notices.children]) if (old.textContent === text) old.remove();
}

export function clearNotices() {
  notices.replaceChildren();
}

/** @param {unknown} error */
export function showError(error) {
  notify(error instanceof Error ? error.message : String(error), "error");
}

// No failure goes unseen, and handlers need no try and catch.
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  showError(event.reason);
});
addEventListener("error", (event) => notify(event.message, "error"));

/**
 * What a field is called on the page.
 * @param {HTMLInputElement} field
 */
export function labelOf(field) {
  return field.ariaLabel ?? field.labels?.[0]?.firstChild?.textContent?.trim() ?? field.name;
}

/**
 * The number in a field. It throws, and names the field, unless that is within `min` and `max`, and whole if `step` is 1.
 * @param {HTMLInputElement} field
 */
export function numberIn(field) {
  const { value, valueAsNumber, min, max, validity } = field;
  const mustBeWhole = field.step === "1";
  const isInRange = !validity.rangeUnderflow && !validity.rangeOverflow;
  if (value !== "" && isInRange && (!mustBeWhole || Number.isInteger(valueAsNumber))) return valueAsNumber;
  const what = validity.badInput ? "not a number" : value || "empty";
  const range = `${min && ` from ${min}`}${max && ` to ${max}`}`;
  throw new Error(`${labelOf(field)} is ${what}\ngive a ${mustBeWhole ? "whole " : ""}number${range}`);
}

/**
 * The same for a field that may be left empty.
 * @param {HTMLInputElement} field
 */
export function numberOrNullIn(field) {
  return field.value === "" && !field.validity.badInput ? null : numberIn(field);
}

/**
 * Hands a file to the browser, which saves it where the user wants.
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Takes the files, at least one, that are chosen in `input` or dropped anywhere on the page.
 * @param {HTMLInputElement} input
 * @param {(...files: File[]) => unknown} take
 */
export function onFile(input, take) {
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length > 0) take(...files);
  });
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length > 0) take(...files);
  });
}

/** @type {Map<string, {what: string, act: () => unknown}>} */
const keys = new Map();

/**
 * Binds a key, except where the control that has the focus needs it. `?` lists all that are bound.
 * @param {string} key As `KeyboardEvent.key` has it, or as in "Ctrl-s", "Ctrl-Shift-z" (Cmd on a Mac) and "Shift-ArrowUp".
 * @param {string} what
 * @param {() => unknown} act
 */
export function onKey(key, what, act) {
  keys.set(key, { what, act });
}

/** Whether the focus was last moved with Tab. A control that the mouse has used leaves the keys to the page. */
let isFocusByTab = false;
addEventListener(
  "pointerdown",
  () => {
    isFocusByTab = false;
  },
  { capture: true },
);

/**
 * @param {EventTarget | null} control
 * @param {string} key
 */
function needsKey(control, key) {
  if (!(control instanceof Element) || key === "Ctrl-s") return false;
  if (
    control.matches("textarea, dialog *, form *, input:not([type=checkbox], [type=radio], [type=range], [type=file])")
  ) {
    return true;
  }
  if (!isFocusByTab) return false;
  if (control.matches("select, [type=range], [type=radio]") && /^(Arrow|Page|Home|End)/.test(key)) return true;
  return control.matches("select, button, summary, input:not([type=range])") && [" ", "Enter"].includes(key);
}

/** @param {KeyboardEvent} event */
function nameOf({ key, ctrlKey, metaKey, shiftKey }) {
  const shift = shiftKey ? "Shift-" : "";
  if (ctrlKey || metaKey) return `Ctrl-${shift}${key.toLowerCase()}`;
  return key.startsWith("Arrow") ? shift + key : key;
}

addEventListener("keydown", (event) => {
  const key = nameOf(event);
  const binding = keys.get(key);
  isFocusByTab ||= key === "Tab";
  if (binding && !needsKey(event.target, key)) {
    event.preventDefault();
    binding.act();
  }
});

onKey("?", "List the keys", () => {
  const rows = [...keys].map(([key, { what }]) =>
    element("tr", {}, element("td", {}, element("kbd", {}, key === " " ? "Space" : key)), element("td", {}, what)),
  );
  const dialog = element("dialog", { onclose: () => dialog.remove() }, element("table", {}, ...rows));
  dialog.append(element("button", { onclick: () => dialog.close() }, "Close"));
  document.body.appendChild(dialog).showModal();
});
