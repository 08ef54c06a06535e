// Unpacks the network that payload.go puts into the page.

/**
 * @typedef {object} Scale
 * @property {number[]} breaks Class i holds the values under breaks[i].
 * @property {string[]} colours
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
 *
 * @typedef {object} Columns
 * @property {string[]} words
 * @property {Record<"id" | "signalId", string[]> & Record<"places" | "offset" | "offsetBefore" | "merged", number[]>} nodes
 * @property {{id: string[], bends: number[][]} & Record<EdgeColumn, number[]>} edges
 * @property {{reason: number, points: number[]}[]} dropped
 * @property {{cycle: number, cycles: number[], signal: (number | null)[], lights: number[][][]}[]} timings
 *
 * @typedef {"from" | "to" | "twin" | "next" | "name" | "class" | "lanes" | "length" | "time" | "flow" | "queue" | "queueBefore"} EdgeColumn
 *
 * @typedef {[west: number, south: number, east: number, north: number]} Box In metres.
 *
 * @typedef {object} Junction An intersection, or the outer end of an entry or an exit.
 * @property {"junction"} type
 * @property {string} id Empty for an outer end.
 * @property {number} x Metres east.
 * @property {number} y Metres north.
 * @property {boolean} signal
 * @property {string} signalId That of an imported controller.
 * @property {number[]} offsets Seconds, before and after.
 * @property {number[]} cycles Seconds, before and after.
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
 * @property {Light[][]} lights Before and after. The first is for the traffic that stays on its street.
 * @property {string} name
 * @property {string} roadClass
 * @property {number} lanes
 * @property {number} length
 * @property {number} time
 * @property {number} flow
 * @property {number} queue
 * @property {number} queueBefore
 *
 * @typedef {{start: number, length: number}} Green In seconds.
 * @typedef {{turns: string, greens: Green[]}} Light Its greens count from the offset.
 *
 * @typedef {{type: "dropped", reason: string, points: number[], box: Box}} Dropped
 *
 * @typedef {object} Parts
 * @property {number[]} cycles The common one, before and after.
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
  const { words, nodes, edges, dropped, timings, ...settings } = await new Response(stream).json();
  const plans = [timings[0], timings[timings.length - 1]];

  const places = walk([], 0, 0, nodes.places);
  /** @type {Junction[]} */
  const junctions = nodes.id.map((id, i) => ({
    type: "junction",
    id,
    x: places[2 * i],
    y: places[2 * i + 1],
    signal: nodes.offset[i] >= 0,
    signalId: nodes.signalId[i],
    offsets: [nodes.offsetBefore[i], nodes.offset[i]],
    cycles: plans.map((plan) => plan.cycles[i]),
    merged: nodes.merged[i],
  }));
  const roads = unpackEdges(edges, plans, junctions, words);
  return {
    ...settings,
    cycles: plans.map((plan) => plan.cycle),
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
 * @param {Columns["timings"]} plans
 * @param {Junction[]} junctions
 * @param {string[]} words
 */
function unpackEdges(columns, plans, junctions, words) {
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
    const signal = plans[1].signal[i] ?? null;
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
      signal: signal === null ? null : junctions[start + columns.to[i] + signal],
      lights: plans.map((plan) =>
        (plan.lights[i] ?? []).map(([word, ...times]) => ({
          turns: words[word],
          greens: times.flatMap((time, k) => (k % 2 ? [] : { start: time, length: times[k + 1] })),
        })),
      ),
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
    if (columns.twin[i]) edge.twin = edges[i + columns.twin[i]];
    if (columns.next[i]) edge.next = edges[i + columns.next[i]];
  });
  return edges;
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

/**
 * @param {Junction} junction
 * @param {boolean} after Whether the offsets are those of the solution, or those before.
 */
export function offsetOf(junction, after) {
  return junction.offsets[Number(after)];
}

/**
 * @param {Junction | Network} owner
 * @param {boolean} after
 */
export function cycleOf(owner, after) {
  return owner.cycles[Number(after)];
}

/**
 * Returns the lights at the end of an edge, with their greens on the common clock.
 * @param {Edge} edge
 * @param {boolean} after
 */
export function lightsOf({ signal, lights }, after) {
  if (!signal) return [];
  const cycle = cycleOf(signal, after);
  return lights[Number(after)].map(({ turns, greens }) => ({
    turns,
    cycle,
    greens: greens.map(({ start, length }) => ({ start: (start + offsetOf(signal, after)) % cycle, length })),
  }));
}
