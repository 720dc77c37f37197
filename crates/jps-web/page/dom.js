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
  for (const old of [...notices.children]) if (old.textContent === text) old.remove();
  const notice = element("p", { className: kind, title: "Click to close", onclick: () => notice.remove() }, text);
  notices.append(notice);
  if (notices.children.length > 4) notices.firstChild?.remove();
  if (kind === "info") setTimeout(() => notice.remove(), 4000);
}

export function clearNotices() {
  notices.replaceChildren();
}

// No failure goes unseen, and handlers need no try and catch.
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  notify(event.reason instanceof Error ? event.reason.message : String(event.reason), "error");
});
addEventListener("error", (event) => notify(event.message, "error"));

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
 * Binds a key, except while the user types in a field. `?` lists all that are bound.
 * @param {string} key As `KeyboardEvent.key` has it, or with Ctrl (Cmd on a Mac) as in "Ctrl-s" or "Ctrl-Shift-z".
 * @param {string} what
 * @param {() => unknown} act
 */
export function onKey(key, what, act) {
  keys.set(key, { what, act });
}

addEventListener("keydown", (event) => {
  const withControl = event.ctrlKey || event.metaKey;
  const key = withControl ? `Ctrl-${event.shiftKey ? "Shift-" : ""}${event.key.toLowerCase()}` : event.key;
  const fields = "textarea, select, dialog *, input:not([type=checkbox], [type=radio], [type=range])";
  const isTyping = event.target instanceof Element && event.target.matches(fields);
  const binding = keys.get(key);
  if (binding && (!isTyping || key === "Ctrl-s")) {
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
