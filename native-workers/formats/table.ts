/** Text as it was typed, a spreadsheet's number, or a spreadsheet's cell that can be neither, such as "a date". */
export type Cell = string | number | { holds: string };

export interface Row {
  /** Where the user finds it, as in "line 3". */
  place: string;
  /** An empty cell is ''. */
  cells: Cell[];
  isComment?: boolean;
}

/** The rows of a text file or of a sheet, less the empty ones. */
export interface Table {
  rows: Row[];
  /** Between the cells of a text file; ' ' stands for any white space. */
  separator?: string;
}

export const filledCells = ({ cells }: Row): Cell[] => cells.filter((cell) => cell !== '');
