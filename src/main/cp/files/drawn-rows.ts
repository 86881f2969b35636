/** Lower than any screen's last row. A terminal stops its cursor at the edge. */
export const BOTTOM_ROW = 999;

/**
 * How far down a program has drawn, so that what follows it can begin below that. Rows count from
 * where the program began until it addresses one, and from the top of the screen after that.
 */
export class DrawnRows {
  private row = 0;
  private lowest = -Infinity;
  private isFromTop = false;
  private hasMoved = false;
  private saved?: { row: number; isFromTop: boolean };

  /** From the cursor down to the last row that is drawn on. Nothing if the cursor is below that. */
  get rowsToLast(): number | undefined {
    const lowest = this.isFromTop ? Math.min(this.lowest, BOTTOM_ROW) : this.lowest;
    return this.hasMoved && lowest >= this.row ? lowest - this.row : undefined;
  }

  draw(): void {
    this.lowest = Math.max(this.lowest, this.row);
  }

  feedLine(): void {
    this.row++;
  }

  feedLineBackwards(): void {
    if (this.isFromTop && this.row === 0) this.pushDown(1);
    this.moveBy(-1);
  }

  moveBy(rows: number): void {
    this.hasMoved = true;
    this.row = this.isFromTop ? Math.max(0, this.row + rows) : this.row + rows;
  }

  moveTo(row: number): void {
    // What was on the screen before may lie anywhere.
    if (!this.isFromTop) this.lowest = BOTTOM_ROW;
    this.isFromTop = this.hasMoved = true;
    this.row = Math.min(row, BOTTOM_ROW);
  }

  /** Lines have been inserted, or the screen has been scrolled backwards. */
  pushDown(rows: number): void {
    this.lowest += rows;
  }

  eraseBelow(): void {
    this.lowest = Math.min(this.lowest, this.isFromTop && this.row === 0 ? -Infinity : this.row);
  }

  eraseAll(): void {
    if (!this.isFromTop) this.moveTo(BOTTOM_ROW);
    this.lowest = -Infinity;
  }

  save(): void {
    this.saved = { row: this.row, isFromTop: this.isFromTop };
  }

  /** A program that only visits a status line is back in plain output. */
  restore(): void {
    const { saved } = this;
    if (!saved) return this.moveTo(0);
    if (this.isFromTop && !saved.isFromTop) {
      this.lowest = saved.row;
      this.hasMoved = false;
    }
    Object.assign(this, saved);
  }
}
