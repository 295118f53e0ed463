/** How a line, a dot or an area looks. No two series differ in colour alone. */
export interface Pen {
  readonly colour: string;
  readonly dash?: string;
  readonly width?: number;
  readonly opacity?: number;
  /** For dots: a hollow outline in place of a disc, which shows what lies under it. */
  readonly outline?: keyof typeof OUTLINES;
}

/** The corners of each outline, in pixels from its centre. */
export const OUTLINES = {
  square: [
    [-4, -4],
    [4, -4],
    [4, 4],
    [-4, 4],
  ],
  triangle: [
    [0, -5.5],
    [5, 3.5],
    [-5, 3.5],
  ],
  diamond: [
    [0, -5.5],
    [5.5, 0],
    [0, 5.5],
    [-5.5, 0],
  ],
} as const;

export const FONT = { family: "Helvetica, Arial, 'Liberation Sans', sans-serif", size: 12, line: 17 };
export const LINE_WIDTH = 2;
export const DOT_RADIUS = 4;

// Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
export const BLUE = '#0072b2';
export const VERMILION = '#d55e00';
export const GREEN = '#009e73';
export const ORANGE = '#e69f00';
const PURPLE = '#cc79a7';
const SKY = '#56b4e9';

export const PAPER = '#fff';
export const INK = '#1b1f24';
export const GREY = '#6b737c';
export const PALE_GREY = '#d9dde1';
export const GRID = '#e8eaed';
export const PALE_BLUE = '#d3e6f3';
export const MID_BLUE = '#9cc7e3';

/** The pens of named series, in order. */
export const SERIES: readonly Pen[] = [
  { colour: BLUE },
  { colour: VERMILION, dash: '7 4', outline: 'square' },
  { colour: GREEN, dash: '2 3', outline: 'triangle' },
  { colour: PURPLE, dash: '10 3 2 3', outline: 'diamond' },
  { colour: ORANGE, dash: '4 3' },
  { colour: SKY, dash: '13 4' },
  { colour: INK, dash: '6 2 2 2 2 2' },
];

/** A level to compare with, such as a target or a bound. */
export const REFERENCE: Pen = { colour: INK, dash: '4 3', width: 1 };

/** ColorBrewer's yellow-green-blue classes, which darken steadily and so survive printing in grey. */
export const RAMP = ['#ffffd9', '#edf8b1', '#c7e9b4', '#7fcdbb', '#41b6c4', '#1d91c0', '#225ea8', '#253494'];
