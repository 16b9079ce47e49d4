// The shapes that core/optionscope/json/pictures.cpp writes. They serve the page, and are not public.

export type Role = "accent" | "accent-medium" | "contrast" | "neutral" | "ink";

export interface Marker {
  label: string;
  at: number;
  isUpright: boolean;
}

export interface Plot {
  caption: string;
  xLabel: string;
  yLabel: string;
  series: {
    name: string;
    role: Role;
    style: "line" | "dashed" | "marked" | "dots";
    x: number[];
    y: (number | null)[];
  }[];
  regions: { name: string; role: Role; boxes: [left: number, right: number, bottom: number, top: number][] }[];
  markers: Marker[];
  logX: boolean;
  logY: boolean;
}

export interface TreeNode {
  id: string;
  time: number;
  height: number;
  price: number;
  value?: number;
  state: "held" | "exercised" | "knocked";
  notes: string[];
  /** The places of the nodes that it branches to. */
  next: number[];
  /** Too close to others for a label. */
  isFine: boolean;
}

export interface TreePicture {
  caption: string;
  nodes: TreeNode[];
  /** At heights. */
  markers: Marker[];
  selected: number;
}

/** Its name is that of the request's field that makes the choice. */
export interface Menu {
  name: string;
  label: string;
  options: { name: string; label: string }[];
  chosen: string;
}

export interface Workings {
  summary: string;
  lines: { name: string; arithmetic: string; value: number | null }[];
  tables: { caption: string; headings: string[]; rows: (number | null)[][]; rowNames: string[] }[];
  plot?: Plot;
  tree?: TreePicture;
  menus: Menu[];
}
