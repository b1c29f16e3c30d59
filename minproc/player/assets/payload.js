// What Python hands to the player. Times are ticks; a mark is named by its place in the sheet.

/** @import { Key } from "./chart/legend.js" */

/**
 * @typedef {Record<string, any>} PlotlyObject A trace, layout, shape or the like, in plotly's own terms.
 *
 * @typedef {object} Layer One trace, or one kind of shape or annotation, with a point for every mark that it draws.
 * @property {"data" | "shapes" | "annotations"} part
 * @property {PlotlyObject} style
 * @property {number[]} members The marks.
 * @property {Record<string, any[]>} columns By attribute, such as "marker.color": equally many values a member.
 *
 * @typedef {object} Sheet Every mark that some step shows, drawn by figures/traces.py.
 * @property {Layer[]} layers
 * @property {(number | null)[]} rows A processor from 0, a lane from -1 down, or null for a line or band.
 * @property {number[]} starts
 * @property {number[]} ends
 * @property {[marks: number[], lanes: number[]][]} scenes Marks that show together, and the labels of their lanes.
 * @property {string[]} labels
 *
 * @typedef {object} Frame
 * @property {PlotlyObject} layout
 * @property {PlotlyObject} divider The line between the processors and the lanes.
 * @property {string[]} rowLabels
 * @property {number} firstWindow The lane at which windows begin. Evidence ends just above it.
 * @property {number} closeUp The time that a close-up shows; 0 if the whole axis is close enough.
 * @property {number | null} origin A clock axis's start, in milliseconds.
 * @property {number} perTick
 *
 * @typedef {object} Graph Drawn by figures/progress_graph.py. A task's marks, one in each layer, follow each other.
 * @property {Layer[]} layers One for each state. Every task begins in the first.
 * @property {PlotlyObject} arcs
 * @property {PlotlyObject} layout
 * @property {Key[]} legend
 * @property {number} rows How many names tall it must be.
 * @property {number} columns How many wide it is.
 *
 * @typedef {[key: string, text: string, depth: number]} CodeLine
 * @typedef {[lit: string, answers: [key: string, answer: string][]]} Trail
 * @typedef {[start: number, end: number, row: number | null]} Focus What a step is about, to be kept in view.
 *
 * @typedef {object} Busy The strip under a large schedule, drawn by figures/busy.py.
 * @property {PlotlyObject} axis
 * @property {{ traces: string[], style: PlotlyObject }[]} areas Each counts the marks of some traces over time.
 * @property {PlotlyObject} crowded
 * @property {Key} key
 *
 * @typedef {object} Common
 * @property {string} name Of the tasks.
 * @property {number} stepCount
 * @property {Frame} frame
 * @property {Sheet} sheet
 * @property {Graph | null} graph
 * @property {{ names: string[], colours: string[] }} tasks
 * @property {{ path: string, solution: string, plain: string, ink: string }} palette
 * @property {Key[]} legend
 * @property {Record<string, string>} glossary The meanings of the terms that titles and reasons use.
 * @property {Busy | null} [busy]
 *
 * @typedef {{ name: string, summary: string, colour: string, symbol: string, glyph: string }} Rule
 * @typedef {"enter" | "prune" | "backtrack" | "solution" | "stop"} StepKind
 *
 * @typedef {object} NodeRecord
 * @property {number} parent
 * @property {number} task
 * @property {string | null} rule
 * @property {number} count
 * @property {number[]} marks These, and those of the `graph`, hold for its whole subtree.
 * @property {number[]} graph
 * @property {number[]} passing These marks, and the scene of the `windows`, hold while it is the current node.
 * @property {number} windows
 *
 * @typedef {object} SearchStep
 * @property {StepKind} kind
 * @property {number} node
 * @property {number} caption
 * @property {number} evidence
 * @property {Focus} focus
 * @property {number} trail
 * @property {number[]} rings Marks of the graph.
 * @property {number | null} question
 *
 * @typedef {{ title: string, sentence: string, inequality: string }} Caption
 *
 * @typedef {object} SearchParts
 * @property {"search"} kind
 * @property {string} processors Their number, in words.
 * @property {NodeRecord[]} nodes
 * @property {SearchStep[]} steps
 * @property {Caption[]} captions
 * @property {string[]} questions
 * @property {Trail[]} trails
 * @property {CodeLine[]} code
 * @property {Record<string, Rule>} rules
 * @property {{ rule: Rule, saved: number[], cuts: number[] } | null} switched
 *   A rule that is off, with the placed nodes that it would have saved and those that it would have pruned.
 * @typedef {Common & SearchParts} SearchPayload
 *
 * @typedef {{ text: string, task?: number }} Chip
 * @typedef {[mark: number, first: number, last: number]} Stay A mark, and the steps at which it shows.
 *
 * @typedef {object} Decision
 * @property {string} sentence
 * @property {string} count
 * @property {number} rows How many processors are open.
 * @property {number | null} row The processor that it is about.
 * @property {number | null} task The one that it places.
 * @property {Chip[]} chips
 * @property {number} scene
 * @property {number} windows
 * @property {Trail} trail
 * @property {number[]} rings
 *
 * @typedef {object} Side One algorithm of a comparison.
 * @property {string} name
 * @property {string} title
 * @property {string} detail
 * @property {boolean} stepwise Whether its schedule grows step by step, or is only shown whole.
 * @property {Stay[]} marks
 * @property {Stay[]} graph
 * @property {Decision[]} steps The last of them stands for all later steps.
 * @property {string[]} [rowLabels] Its own, if it has any.
 * @property {CodeLine[]} code
 *
 * @typedef {object} ComparisonParts
 * @property {"comparison"} kind
 * @property {Side[]} sides
 * @property {number | null} firstDifference
 * @property {{ text: string, lit: number[], mark: number }[]} about What pointing at each task brings up.
 * @typedef {Common & ComparisonParts} ComparisonPayload
 *
 * @typedef {object} PositionParts One schedule, with no steps.
 * @property {"position"} kind
 * @property {{ marks: number[], evidence: number, windows?: number }} picture
 * @property {number} lanes
 * @property {Focus} focus
 * @typedef {Common & PositionParts} PositionPayload
 *
 * @typedef {SearchPayload | ComparisonPayload} Payload
 */

/** A search has thousands of each of these, so they travel as rows, in this order. */
export const FIELDS = {
  nodes: ["parent", "task", "rule", "count", "marks", "passing", "windows", "graph"],
  steps: ["kind", "node", "caption", "evidence", "focus", "trail", "rings", "question"],
  captions: ["title", "sentence", "inequality"],
};

/**
 * @template {Payload | PositionPayload} [Content=Payload]
 * @param {string} packed JSON, gzipped, in base64
 * @returns {Promise<Content>}
 */
export async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const content = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  if (content.kind === "search")
    for (const [table, fields] of Object.entries(FIELDS)) content[table] = named(content[table], fields);
  return content;
}

/**
 * @param {unknown[][]} rows
 * @param {string[]} fields
 */
export function named(rows, fields) {
  return rows.map((row) => Object.fromEntries(fields.map((field, index) => [field, row[index]])));
}
