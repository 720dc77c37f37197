// Calls from a page to the program that serves it.

/** What the program refused, with the place and the remedy in its message. */
export class Fault extends Error {}

/** Firefox fails the calls that are under way when the page is left or reloaded. That is no news. */
let isLeaving = false;
addEventListener("beforeunload", () => {
  isLeaving = true;
});

/**
 * Waits for the start of an answer, or for its body. Either can be cut off.
 * @template T
 * @param {Promise<T>} answer
 * @returns {Promise<T>}
 */
function received(answer) {
  return answer.catch(() => {
    if (isLeaving) return /** @type {Promise<T>} */ (new Promise(() => {}));
    throw new Fault("The program does not answer: it has ended, or what was sent is too large.");
  });
}

/**
 * @param {string} name
 * @param {unknown} body A Blob goes as it is, and anything else as JSON.
 * @returns {Promise<Response>}
 */
async function post(name, body) {
  const request = { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body) };
  const response = await received(fetch(`/api/${name}`, request));
  if (!response.ok) {
    const { message, place, help } = await received(response.json());
    throw new Fault([place ? `${place}: ${message}` : message, help].filter(Boolean).join("\n"));
  }
  return response;
}

/**
 * @param {string} name
 * @param {unknown} [body]
 * @returns {Promise<any>}
 */
export async function call(name, body = null) {
  return received((await post(name, body)).json());
}

/**
 * @param {string} name
 * @param {unknown} [body]
 * @returns {Promise<ArrayBuffer>}
 */
export async function callForBytes(name, body = null) {
  return received((await post(name, body)).arrayBuffer());
}
