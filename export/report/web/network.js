// Unpacks the network that payload.go puts into the page.

/** @import { Figures, Plan, Timing } from "./plans.js" */
/** @import { Route } from "./route.js" */

/**
 * @typedef {object} Scale
 * @property {number[]} breaks Class i holds the values under breaks[i].
 * @property {string[]} colours
 * @property {number} most
 *
 * @typedef {object} Settings
 * @property {boolean} solved
 * @property {boolean} hasOffsets
 * @property {boolean} sketched
 * @property {boolean} driveOnLeft
 * @property {Box} extent
 * @property {number} block The typical length of a link.
 * @property {Scale} flowScale
 * @property {Scale} queueScale
 * @property {string[]} offsetColours
 * @property {string[]} credits The lines under a diagram.
 *
 * @typedef {object} Columns
 * @property {string[]} words
 * @property {Record<"id" | "signalId", string[]> & Record<"places" | "merged", number[]>} nodes
 * @property {{id: string[], bends: number[][]} & Record<EdgeColumn, number[]>} edges
 * @property {{reason: number, points: number[]}[]} dropped
 * @property {Record<"count" | "onto" | "kind" | "share", number[]>} movements
 * @property {[first: number, count: number][]} streets
 * @property {Figures[]} plans
 * @property {Timing[]} timings
 *
 * @typedef {"from" | "to" | "twin" | "next" | "name" | "class" | "lanes" | "length" | "time" | "flow" | "queue" | "queueBefore"} EdgeColumn
 *
 * @typedef {[west: number, south: number, east: number, north: number]} Box In metres.
 *
 * @typedef {object} Junction An intersection, or the outer end of an entry or an exit.
 * @property {"junction"} type
 * @property {number} index
 * @property {string} id Empty for an outer end.
 * @property {number} x Metres east.
 * @property {number} y Metres north.
 * @property {boolean} signal
 * @property {string} signalId That of an imported controller.
 * @property {Edge[]} arriving
 * @property {Edge[]} leaving
 * @property {number} merged The number of nodes that it was merged from, or 0.
 *
 * @typedef {object} Edge A link or an exit.
 * @property {"edge"} type
 * @property {"link" | "entry" | "exit"} kind
 * @property {number} index
 * @property {string} id
 * @property {Junction} from
 * @property {Junction} to
 * @property {Edge | null} twin The other direction of the same road.
 * @property {Edge | null} next The edge on which the street goes on.
 * @property {number[]} points x and y in turn.
 * @property {Box} box
 * @property {Junction | null} signal Where the controller of its lights stands.
 * @property {Movement[]} movements
 * @property {string} name
 * @property {string} roadClass
 * @property {number} lanes
 * @property {number} length
 * @property {number} time
 * @property {number} flow
 * @property {number} queue
 * @property {number} queueBefore
 *
 * @typedef {object} Movement
 * @property {number} index
 * @property {Edge} from
 * @property {Edge | null} onto
 * @property {string} kind
 * @property {number} share Of its link's traffic.
 * @property {Junction | null} signal Where its controller stands.
 *
 * @typedef {{type: "dropped", reason: string, points: number[], box: Box}} Dropped
 *
 * @typedef {object} Parts
 * @property {Plan[]} plans The one before, and that of the solution if there is one.
 * @property {Route[]} streets The busiest first.
 * @property {Junction[]} junctions
 * @property {Junction[]} signals
 * @property {Edge[]} edges
 * @property {Edge[]} entries
 * @property {Dropped[]} dropped
 *
 * @typedef {Settings & Parts} Network
 */

const UNITS_PER_METRE = 10;

/**
 * @param {string} base64
 * @returns {Promise<Network>}
 */
export async function unpack(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  /** @type {Settings & Columns} */
  const { words, nodes, edges, movements, dropped, streets, plans, timings, ...settings } = await new Response(
    stream,
  ).json();
  const timing = timings[timings.length - 1];

  const places = walk([], 0, 0, nodes.places);
  /** @type {Junction[]} */
  const junctions = nodes.id.map((id, i) => ({
    type: "junction",
    index: i,
    id,
    x: places[2 * i],
    y: places[2 * i + 1],
    signal: timing.program[i] >= 0,
    signalId: nodes.signalId[i],
    arriving: [],
    leaving: [],
    merged: nodes.merged[i],
  }));
  const roads = unpackEdges(edges, junctions, words);
  addMovements(roads, movements, timing, junctions, words);
  return {
    ...settings,
    plans: plans.map((plan, i) => Object.assign(plan, timings[i] ?? timing)),
    streets: streets.map(([first, count]) => streetFrom(roads[first], count)),
    junctions,
    signals: junctions.filter((junction) => junction.signal),
    edges: roads,
    entries: roads.filter((edge) => edge.kind === "entry"),
    dropped: dropped.map((part) => {
      const points = walk([], 0, 0, part.points);
      return { type: "dropped", reason: words[part.reason], points, box: boxAround(points) };
    }),
  };
}

/**
 * @param {Columns["edges"]} columns
 * @param {Junction[]} junctions
 * @param {string[]} words
 */
function unpackEdges(columns, junctions, words) {
  /** @type {Edge[]} */
  const edges = [];
  let start = 0;
  columns.id.forEach((id, i) => {
    start += columns.from[i];
    const from = junctions[start];
    const to = junctions[start + columns.to[i]];
    const points =
      columns.twin[i] < 0
        ? reversed(edges[i + columns.twin[i]].points)
        : walk([from.x, from.y], from.x, from.y, columns.bends[i]).concat(to.x, to.y);
    edges.push({
      type: "edge",
      kind: !from.id ? "entry" : !to.id ? "exit" : "link",
      index: i,
      id,
      from,
      to,
      twin: null,
      next: null,
      points,
      box: boxAround(points),
      signal: null,
      movements: [],
      name: words[columns.name[i]],
      roadClass: words[columns.class[i]],
      lanes: columns.lanes[i],
      length: columns.length[i],
      time: columns.time[i],
      flow: columns.flow[i],
      queue: columns.queue[i],
      queueBefore: columns.queueBefore[i],
    });
  });
  edges.forEach((edge, i) => {
    edge.from.leaving.push(edge);
    edge.to.arriving.push(edge);
    if (columns.twin[i]) edge.twin = edges[i + columns.twin[i]];
    if (columns.next[i]) edge.next = edges[i + columns.next[i]];
  });
  return edges;
}

/**
 * @param {Edge[]} edges
 * @param {Columns["movements"]} columns
 * @param {Timing} timing
 * @param {Junction[]} junctions
 * @param {string[]} words
 */
function addMovements(edges, columns, timing, junctions, words) {
  let index = 0;
  columns.count.forEach((count, link) => {
    const from = edges[link];
    for (; from.movements.length < count; index++) {
      const signal = timing.light[index] < 0 ? null : junctions[from.to.index + timing.signal[index]];
      const onto = from.to.leaving[columns.onto[index]] ?? null;
      from.movements.push({ index, from, onto, kind: words[columns.kind[index]], share: columns.share[index], signal });
      from.signal ??= signal;
    }
  });
}

/**
 * @param {Edge} feeder
 * @param {number} count Of its edges, the feeder among them.
 */
function streetFrom(feeder, count) {
  const edges = [];
  for (let edge = feeder.next; edge && edges.length < count - 1; edge = edge.next) edges.push(edge);
  return { feeder, edges };
}

/**
 * Appends to points where the steps lead from x, y.
 * @param {number[]} points
 * @param {number} x
 * @param {number} y
 * @param {number[]} steps
 */
function walk(points, x, y, steps) {
  for (let i = 0; i < steps.length; i += 2) {
    x += steps[i] / UNITS_PER_METRE;
    y += steps[i + 1] / UNITS_PER_METRE;
    points.push(x, y);
  }
  return points;
}

/** @param {number[]} points */
function reversed(points) {
  return points.map((_, i) => points[(points.length - 1 - i) ^ 1]);
}

/**
 * @param {number[]} points
 * @returns {Box}
 */
export function boxAround(points) {
  /** @type {Box} */
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i += 2) {
    box[0] = Math.min(box[0], points[i]);
    box[1] = Math.min(box[1], points[i + 1]);
    box[2] = Math.max(box[2], points[i]);
    box[3] = Math.max(box[3], points[i + 1]);
  }
  return box;
}

/**
 * @param {Box} a
 * @param {Box} b
 */
export function overlap(a, b) {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

/**
 * @param {Scale} scale
 * @param {number} value
 */
export function classOf(scale, value) {
  let rank = 0;
  while (rank < scale.breaks.length && value >= scale.breaks[rank]) rank++;
  return rank;
}
