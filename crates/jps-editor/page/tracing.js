// The picture of a plan that lies under the drawing, to be traced.

import { call, callForBytes } from "/web/api.js";
import { distance, tidy } from "./snapping.js";

/** @import { Plan, Point } from "/web/plan.js" */
/** @import { Model, Position } from "./model.js" */

/** @type {Map<string, ImageBitmap | null>} */
const loaded = new Map();

/**
 * The picture with this name, once it has come.
 * @param {string} name
 * @param {() => void} whenReady
 */
export function bitmap(name, whenReady) {
  if (!loaded.has(name)) {
    loaded.set(name, null);
    callForBytes("picture", name).then(async (bytes) => {
      loaded.set(name, await createImageBitmap(new Blob([bytes])));
      whenReady();
    });
  }
  return loaded.get(name);
}

/**
 * Puts a picture into the middle of the view.
 * @param {File} file
 * @param {Model} model
 * @param {Plan} plan
 */
export async function addPicture(file, model, plan) {
  const [name, { width, height }] = [await call("put_picture", file), await createImageBitmap(file)];
  const half = (0.4 * Math.min(plan.width / width, plan.height / height)) / plan.scale;
  /** @type {Position[]} */
  const points = [-half, half].map((side) => [
    tidy(plan.centre.x + side * width),
    tidy(plan.centre.y + side * height),
    model.z,
  ]);
  await model.add([{ kind: "picture", points, attributes: { file: name } }], true);
}

/**
 * Scales this storey's pictures about one point so that another comes to be `length` from it.
 * @param {Model} model
 * @param {Point[]} ends
 * @param {number} length
 */
export function scalePictures(model, [from, to], length) {
  const [factor, pictures] = [
    length / distance(from, to),
    model.of("picture").filter(([, item]) => model.isShown(item)),
  ];
  if (pictures.length === 0) throw new Error("There is no picture to scale. Import one as PNG or JPEG.");
  if (!(factor > 0)) throw new Error("Type the true distance in metres.");
  /** @type {(at: Position) => Position} */
  const scaled = ([x, y, z]) => [tidy(from.x + (x - from.x) * factor), tidy(from.y + (y - from.y) * factor), z];
  return Promise.all(pictures.map(([key, item]) => model.change({ reshape: [key, item.points.map(scaled)] })));
}
