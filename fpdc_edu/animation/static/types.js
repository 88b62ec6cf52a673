// @ts-check
// What Python sends. This file holds only types, and is never loaded.

/** @typedef {number[]} Place [across, down], in shares of the picture */

/**
 * One points panel's marks, as `Packing.marks` in marks.py packs them. Lists of places are flat.
 * @typedef {object} PackedMarks
 * @property {number} plane
 * @property {number[] | null} turn
 * @property {string} points
 * @property {string} colors
 * @property {number[]} switched
 * @property {number[]} centers
 * @property {string | null} images
 * @property {number[]} trail
 * @property {number[] | null} spokes
 * @property {number[] | null} ellipses
 * @property {number[] | null} unsqueezed
 * @property {number[] | null} arrows
 * @property {number[] | null} leading
 * @property {number[] | null} sheet
 */

/**
 * The same, ready to draw. Part of the way between two planes, `plane` is NaN.
 * @typedef {Omit<PackedMarks, "points" | "colors" | "images"> & {
 *   index: number, points: number[], colors: number[], images: number[] | null,
 *   field: number[] | null, arrived: number }} Marks
 */

/**
 * Lengths are in points, of which the axes are `width` across.
 * @typedef {object} Style
 * @property {number} width
 * @property {number} radius
 * @property {string[]} palette
 * @property {"rings" | "hollow" | "dots"} centers
 * @property {string[]} names of the arrows, or of the 3-D view's axes
 * @property {number[] | null} corners of the 3-D view's box
 * @property {number[] | null} image a centre's picture: pixels across and down, width and height
 */

/** @typedef {{box: number[], bounds: number[] | null, style: Style, field: string | null}} Layout */

/** @typedef {{image: CanvasImageSource, x: number, y: number}} Tile */

/**
 * @typedef {object} Frame
 * @property {string[]} captions
 * @property {number[][]} lit
 * @property {PackedMarks[]} marks
 * @property {Layout[]} layouts
 * @property {boolean} stacked
 * @property {number[]} [size]
 * @property {string} [problem]
 * @property {() => Promise<Tile[]>} decode its picture, which has no marks
 */

/** @typedef {{tables?: object[], places?: (number[] | null)[], problem?: string}} Inspection */

/** @typedef {{first: number, number: number, name: string, phase: string}} Section */

/**
 * @typedef {object} Outline
 * @property {number} count
 * @property {number[]} pace milliseconds for each frame; play passes over those with none
 * @property {Section[]} sections
 * @property {number | null} [parting] the frame at which two runs first differ
 * @property {string[]} names
 * @property {string[][]} code
 * @property {number} n
 * @property {number[]} rows
 * @property {number[]} angles
 * @property {string} note
 * @property {number[]} [sample]
 * @property {string} [sampleNote]
 * @property {boolean} [live] whether a kernel made it, and the rest is given
 * @property {number} version
 * @property {{index: number}} [first] a frame that comes with it
 * @property {string | number[]} view
 * @property {string[]} variables
 * @property {boolean} factors
 * @property {boolean} [editable]
 * @property {boolean} [restart]
 * @property {boolean} [play]
 */

/**
 * The part of a widget's model that the player uses.
 * @typedef {object} Model
 * @property {(name: string) => any} get
 * @property {(name: string, value: unknown) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: () => void) => void} on
 * @property {(event: string, listener: () => void) => void} off
 */

export {};
