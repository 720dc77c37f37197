// The tools, and how each kind of item looks and what can be set on it.

/** @import { Row } from "./fields.js" */
/** @import { Item, Kind } from "./model.js" */
/**
 * @typedef {object} ToolKind
 * @property {string} label
 * @property {"select" | "chain" | "box" | "line" | "area" | "point" | "part" | "stair" | "measure"} shape
 * @property {Kind} [kind]
 * @property {Record<string, string>} [attributes]
 * @property {string} hint
 */

const AREA = "Drag a rectangle, or click its corners and then press Enter.";
const PART = "Click its front left corner, and then type its sizes on the right.";

/** @type {Record<string, Record<string, ToolKind>>} By heading and name. */
export const TOOLS = {
  Edit: {
    select: {
      label: "Select",
      shape: "select",
      hint: "Click or drag a box; Shift adds. Drag what is selected, or one of its corners: joined walls and doors follow. Ctrl-C and Ctrl-V copy, also between storeys.",
    },
    measure: {
      label: "Ruler",
      shape: "measure",
      hint: "Click two points. To scale the picture that you trace, then type their true distance.",
    },
  },
  Building: {
    box: { label: "Room", shape: "box", kind: "wall", hint: "Drag four walls, or click a corner and type 6x4." },
    wall: {
      label: "Wall",
      shape: "chain",
      kind: "wall",
      hint: "Click from corner to corner, or type lengths. Esc ends.",
    },
    door: {
      label: "Door",
      shape: "line",
      kind: "door",
      hint: "Draw along a wall, which it cuts, or across a gap. A door to the outside is an exit.",
    },
    crossing: { label: "Crossing", shape: "line", kind: "crossing", hint: "Divides a room into subrooms." },
    obstacle: { label: "Obstacle", shape: "area", kind: "obstacle", hint: AREA },
    stair: {
      label: "Stair",
      shape: "stair",
      kind: "stair",
      hint: "Click both ends of its lower edge, and then where its upper edge lies. It rises to the next storey.",
    },
    hline: { label: "Hline", shape: "line", kind: "hline", hint: "A line that people walk to on their way." },
    room: { label: "Name", shape: "point", kind: "room", hint: "Click into a room to give it a caption or a class." },
    outside: { label: "Outside", shape: "point", kind: "outside", hint: "Click into a closed area that is no floor." },
  },
  "Ready-made": {
    core: {
      label: "Core",
      shape: "part",
      kind: "stair",
      attributes: { part: "core" },
      hint: `A stair in its own walls, from here through all storeys above. ${PART}`,
    },
    escalator: {
      label: "Escalator",
      shape: "part",
      kind: "stair",
      attributes: { part: "escalator" },
      hint: `It rises to the next storey. ${PART}`,
    },
    seats: {
      label: "Seats",
      shape: "part",
      kind: "obstacle",
      attributes: { part: "seats", occupied: "yes" },
      hint: `Rows with a person at each seat. ${PART}`,
    },
    gates: {
      label: "Gates",
      shape: "part",
      kind: "door",
      attributes: { part: "gates" },
      hint: `A barrier goes on from them to the next walls. ${PART}`,
    },
  },
  People: {
    group: {
      label: "Group",
      shape: "area",
      kind: "group",
      attributes: { number: "10" },
      hint: `Where people start. ${AREA}`,
    },
    source: {
      label: "Source",
      shape: "area",
      kind: "group",
      attributes: { number: "0", "source.agents_max": "50", "source.N_create": "1", "source.frequency": "1" },
      hint: `Where people enter over time. ${AREA}`,
    },
    goal: { label: "Goal", shape: "area", kind: "goal", hint: `Outside, it picks the nearest exit. ${AREA}` },
    stop: { label: "Waiting", shape: "area", kind: "stop", hint: `People gather here, and then go on. ${AREA}` },
  },
  Measurement: {
    area: { label: "Area", shape: "area", kind: "area", hint: `Where jpsreport measures density and speed. ${AREA}` },
    line: { label: "Line", shape: "line", kind: "line", hint: "Where jpsreport measures flow." },
  },
};

/** @typedef {[name: string, label: string, type: Row["type"] | "goal", usual?: string]} Field */
/** @typedef {{title: string, line: string, fill?: string, width: number, dash?: number, fields: Field[]}} Style */

/** @type {Field} */
const CAPTION = ["caption", "Caption", "text"];
/** @param {string[]} values */
const choices = (...values) =>
  values.map((value) => /** @type {[string, string]} */ ([value, value.replaceAll("_", " ")]));

/** @type {Field[]} */
const PEOPLE = [
  ["goal_id", "Goal", "goal"],
  ["population", "Speeds", [["", "The model's"], ...choices("adults", "under_30", "30_to_50", "over_50", "impaired")]],
  ["pre_movement_mean", "Reaction time (s)", "number"],
  ["pre_movement_sigma", "Its deviation (s)", "number"],
];
/** @type {Field} */
const STATE = [
  "state",
  "State",
  [
    ["", "Open"],
    ["close", "Closed"],
    ["temp_close", "Closed for now"],
  ],
];
/** @type {Field} */
const ANGLE = ["angle", "Turned by (°)", "signed", "0"];

/** @type {[string, string][]} Each model's id and title. The program adds those that it has. */
export const MODELS = [["", "Recommended"]];

/** @type {Record<Kind, Style>} From the bottom up. */
export const STYLES = {
  picture: { title: "Picture", line: "#8c959f", width: 1, dash: 4, fields: [] },
  settings: {
    title: "Project",
    line: "",
    width: 0,
    fields: [
      [
        "preset",
        "Preset",
        [
          ["default", "Calibrated"],
          ["design", "Design (SFPE)"],
          ["", "The file's own"],
        ],
      ],
      ["operational_model_id", "Model", MODELS],
      ["seed", "Seed", "count"],
      ["max_sim_time", "Time limit (s)", "number"],
    ],
  },
  stair: {
    title: "Stair",
    line: "#2d343e",
    fill: "#faf0dacc",
    width: 1.5,
    fields: [
      CAPTION,
      ["class", "Class", [["", "stair"], ...choices("escalator", "subroom")]],
      ["speed", "Own speed (m/s)", "number"],
    ],
  },
  group: {
    title: "Group",
    line: "#0072b2",
    fill: "#0072b218",
    width: 1,
    fields: [
      ["number", "People", "count"],
      ["density", "Or per m²", "number"],
      ...PEOPLE,
      ["source.agents_max", "Source: people", "count"],
      ["source.N_create", "Source: at a time", "number"],
      ["source.frequency", "Source: every (s)", "number"],
    ],
  },
  goal: { title: "Goal", line: "#009e73", fill: "#009e7322", width: 1, dash: 4, fields: [CAPTION] },
  stop: {
    title: "Waiting area",
    line: "#b07a00",
    fill: "#e69f0022",
    width: 1,
    dash: 4,
    fields: [
      CAPTION,
      ["waiting_time", "Wait (s)", "number"],
      ["min_peds", "Once so many are in", "count"],
      ["next", "Then", "goal"],
    ],
  },
  area: { title: "Measurement area", line: "#7b3294", fill: "#7b329414", width: 1.5, dash: 6, fields: [] },
  line: { title: "Measurement line", line: "#7b3294", width: 2, dash: 6, fields: [] },
  hline: { title: "Hline", line: "#cc79a7", width: 1.5, dash: 5, fields: [] },
  obstacle: { title: "Obstacle", line: "#2d343e", fill: "#b0b8c2", width: 1.5, fields: [CAPTION] },
  wall: { title: "Wall", line: "#2d343e", width: 2, fields: [] },
  crossing: { title: "Crossing", line: "#8c959f", width: 1.5, dash: 4, fields: [CAPTION] },
  door: {
    title: "Door",
    line: "#56b4e9",
    width: 4,
    fields: [
      CAPTION,
      STATE,
      ["outflow", "At most (1/s)", "number"],
      ["gate_time", "As a gate: each (s)", "number"],
      ["max_agents", "Closes after (people)", "count"],
    ],
  },
  room: { title: "Room", line: "#59636e", width: 1, fields: [CAPTION, ["class", "Class", "text"]] },
  outside: { title: "Outside", line: "#8c959f", width: 1, fields: [] },
};

/** @type {Record<string, {title: string, fields: Field[]}>} By the attribute `part`. */
export const PARTS = {
  core: {
    title: "Stair core",
    fields: [
      ["width", "Flight width (m)", "number", "1.2"],
      ["riser", "Riser (m)", "number", "0.17"],
      ["tread", "Tread (m)", "number", "0.28"],
      ["door_width", "Doors (m)", "number", "0.9"],
      ["exit_width", "Side exit (m)", "number", "none"],
      ["shape", "Shape", [["", "dog-leg"], ...choices("straight")]],
      ["storeys", "Storeys", "count", "all above"],
      ANGLE,
      CAPTION,
    ],
  },
  escalator: {
    title: "Escalator",
    fields: [
      ["width", "Width (m)", "number", "1"],
      ["speed", "Speed (m/s)", "number", "0.5"],
      ["incline", "Incline (°)", "number", "30"],
      ["direction", "Runs", [["", "up"], ...choices("down", "stopped")]],
      ANGLE,
      CAPTION,
    ],
  },
  seats: {
    title: "Seat rows",
    fields: [
      ["rows", "Rows", "count", "8"],
      ["seats", "Seats in a row", "count", "12"],
      ["seat_width", "Seat width (m)", "number", "0.5"],
      ["row_spacing", "Row spacing (m)", "number", "0.9"],
      ["seatway", "Clear seatway (m)", "number", "0.45"],
      ANGLE,
      ["occupied", "Occupied", [...choices("yes"), ["", "no"]]],
      ...PEOPLE,
    ],
  },
  gates: {
    title: "Gates",
    fields: [
      ["gates", "Gates", "count", "4"],
      ["width", "Lane width (m)", "number", "0.6"],
      ["time_per_person", "Per person (s)", "number", "2.4"],
      ["cabinet_width", "Cabinet width (m)", "number", "0.3"],
      ["cabinet_length", "Cabinet length (m)", "number", "1.2"],
      ANGLE,
      STATE,
      CAPTION,
    ],
  },
};

/**
 * What is written at an item.
 * @param {Item} item
 */
export function labelOf({ kind, attributes: own = {} }) {
  if (kind === "group") {
    const start = own.density
      ? `${own.density} per m²`
      : `${own.number ?? 0} ${own.number === "1" ? "person" : "people"}`;
    const source = own["source.agents_max"] ? `source of ${own["source.agents_max"]}` : "";
    const people = [source && start === "0 people" ? "" : start, source].filter(Boolean).join(" and ");
    // A group of a classic file keeps to its room, however far its area reaches.
    return own.room_id === undefined ? people : `${people} in room ${own.room_id}`;
  }
  if (["goal", "stop", "area", "line"].includes(kind))
    return own.caption || `${kind === "stop" ? "waiting" : kind} ${own.id}`;
  return kind === "room" ? (own.caption ?? "") : "";
}
