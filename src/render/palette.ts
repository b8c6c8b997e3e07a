export type Paint = (text: string) => string;

/** The colours of a terminal. */
export type Palette = Readonly<Record<"release" | "date" | "heading" | "category", Paint>>;

const plain: Paint = (text) => text;
export const NO_COLORS: Palette = { release: plain, date: plain, heading: plain, category: plain };
