/** Reads one column of a CSV file. The file is never held: it is read again for each question. */
import { UserError } from '../../../../shared/errors';
import { textPiecesOf } from '../../../host/text-pieces';
import { decimalMarkOf } from '../table/decimal-mark';
import { dataRowsOf, layoutOf, nameOf, SAMPLE_LINES, type Layout } from '../table/layout';
import { numberIn, type DecimalMark } from '../table/numbers';
import { SPACES, type Row } from '../table/rows';
import { needsDateOrder } from '../table/times';
import { voltsIn, voltsInName } from '../table/units';
import { chooseColumns, statedUnitOf, type Columns } from './columns';
import { statedRateOf, statedUnitOfAxis } from './preamble';
import { refuse, sharedArray, type Signal, type SignalChoice } from './signal';
import { timingOf } from './timing';

const SAMPLE_CHARACTERS = 256 << 10;
const LONGEST_QUOTED_CELL = 40;
const VOLT_NAMES = new Map([
  [1, 'V'],
  [1e-3, 'mV'],
  [1e-6, 'µV'],
  [1e3, 'kV'],
]);

type Samples = Pick<Signal, 'values' | 'times' | 'rate'> & { pace: string };

function countLines(text: string): number {
  let count = 0;
  for (let at = -1; (at = text.indexOf('\n', at + 1)) >= 0;) count++;
  return count;
}

/** The start of a file, how many lines it has, and whether it has commas and quotes. */
function survey(path: string, file: string): { start: string; lines: number; marks: Set<string> } {
  let [start, lines] = ['', 1];
  const marks = new Set<string>();
  for (const piece of textPiecesOf(path)) {
    if (piece.includes('\0')) refuse(file, 'this is neither CSV nor WAV. Save it as one of those');
    if (lines <= SAMPLE_LINES && start.length < SAMPLE_CHARACTERS) start += piece;
    lines += countLines(piece);
    for (const mark of ',"') if (piece.includes(mark)) marks.add(mark);
  }
  return { start, lines, marks };
}

class CsvSignal {
  private readonly layout: Layout;
  private readonly lines: number;
  private readonly mark: DecimalMark;
  private readonly columns: Columns;

  constructor(
    private readonly path: string,
    private readonly choice: SignalChoice,
  ) {
    const { start, lines, marks } = survey(path, choice.file);
    this.lines = lines;
    this.layout = layoutOf(start, choice.separator);
    if (this.layout.mayBeThousands && choice.column === undefined && choice.time === undefined) {
      const [row] = this.layout.sample;
      this.refuseAt(
        row,
        `${row.cells.join(' ')} may be one number or several. Name the "column" to play, or for one number give "separator" as ";"`,
      );
    }
    const mayHaveCommaInCell = marks.has(',') && (this.layout.delimiter !== ',' || marks.has('"'));
    this.mark = choice.decimal ?? (mayHaveCommaInCell ? this.findMark() : '.');
    this.columns = chooseColumns(this.layout, choice);
  }

  read(): Signal {
    const { layout, columns, choice } = this;
    const isTimed = columns.time !== undefined && choice.rate === undefined;
    const { pace, ...samples } = isTimed ? this.readInEitherDateOrder() : this.readEvenly();
    const heading = layout.headings[columns.signal];
    const stated = statedUnitOf(heading) ?? statedUnitOfAxis(layout.preamble, 'vertical');
    const volts = voltsIn(stated ?? '') ?? voltsInName(heading.name);
    const unit =
      choice.scale !== undefined
        ? `at ${choice.scale} V a unit`
        : volts
          ? `in ${VOLT_NAMES.get(volts)}`
          : 'as volts';
    const rest = columns.others > 0 ? `; "column" chooses among ${columns.others + 1}` : '';
    const description = `"${nameOf(layout, columns.signal)}" ${unit}, ${pace}${rest}`;
    return { ...samples, gain: 1, scale: volts ?? 1, description };
  }

  private rows(): Iterable<Row> {
    return dataRowsOf(textPiecesOf(this.path), this.layout);
  }

  private refuseAt({ line }: Pick<Row, 'line'>, why: string): never {
    return refuse(`${this.choice.file}:${line}`, why);
  }

  private refuseCell(row: Row, at: number, expected = 'a number'): never {
    const [cell, name] = [row.cells[at]?.slice(0, LONGEST_QUOTED_CELL), nameOf(this.layout, at)];
    return this.refuseAt(
      row,
      cell ? `"${cell}" under "${name}" is not ${expected}` : `there is nothing under "${name}"`,
    );
  }

  private findMark(): DecimalMark {
    const { mark, doubt } = decimalMarkOf(this.rows(), this.layout.delimiter);
    if (!doubt) return mark;
    return this.refuseAt(
      doubt,
      `${doubt.text} may have a decimal comma or a thousands mark. Give "decimal" as "," or "."`,
    );
  }

  private valueIn(row: Row): number {
    const { layout, columns } = this;
    if (row.isUnclosed) this.refuseAt(row, 'a quote is never closed');
    // Between spaces, an empty cell would move those after it.
    if (layout.delimiter === SPACES && row.cells.length !== layout.headings.length)
      this.refuseAt(
        row,
        `this row has ${row.cells.length} cells, and others have ${layout.headings.length}`,
      );
    const value = numberIn(row.cells[columns.signal] ?? '', this.mark);
    return isNaN(value) && row.cells[columns.signal] ? this.refuseCell(row, columns.signal) : value;
  }

  /** With no times, a gap would move all that follows. */
  private readEvenly(): Samples {
    const stated = this.choice.rate === undefined ? statedRateOf(this.layout.preamble) : undefined;
    if (stated && !(stated.rate > 0 && stated.rate < Infinity))
      refuse(
        this.choice.file,
        `"${stated.line.slice(0, LONGEST_QUOTED_CELL)}" is not clear. Give a "rate"`,
      );
    const rate = stated ? +stated.rate.toPrecision(12) : this.choice.rate;
    const values = sharedArray(Float64Array, this.lines);
    let count = 0;
    for (const row of this.rows()) {
      if (isNaN((values[count++] = this.valueIn(row)))) this.refuseCell(row, this.columns.signal);
    }
    const pace = rate
      ? `${rate} rows a second${stated ? ', as it says' : ''}`
      : 'a row for each reading';
    return { values: values.subarray(0, count), rate, pace };
  }

  /** A gap in the values is bridged. */
  private readTimed(choice: SignalChoice): Samples {
    const { layout, columns } = this;
    const timing = timingOf(layout, columns, choice, this.mark);
    const name = nameOf(layout, columns.time!);
    const [values, times] = [0, 1].map(() => sharedArray(Float64Array, this.lines));
    let [count, repeats] = [0, 0];
    for (const row of this.rows()) {
      if (isNaN((values[count] = this.valueIn(row)))) continue;
      const [seconds, before] = [(times[count] = timing.secondsAt(row)), times[count++ - 1]];
      if (isNaN(seconds)) this.refuseCell(row, columns.time!, 'a time. Mend it, or give a "rate"');
      if (seconds < before)
        this.refuseAt(row, `"${name}" goes backwards. Sort the rows, or give a "rate"`);
      if (seconds === before) repeats++;
    }
    if (count === 0) this.refuseCell(layout.sample[0], columns.signal);
    // Two rows at one time are a step. More show that the times were saved with too few digits.
    if (2 * repeats > count)
      refuse(choice.file, `most rows have the same "${name}" as the row before. Give a "rate"`);
    return {
      values: values.subarray(0, count),
      times: times.subarray(0, count),
      pace: `timed by ${timing.description}`,
    };
  }

  /** 01/02/2026 needs no setting where only one order fits, or both give the same signal. */
  private readInEitherDateOrder(): Samples {
    const { choice, columns, layout } = this;
    const example = layout.sample[0].cells[columns.date ?? columns.time!] ?? '';
    if (choice.dateOrder || !needsDateOrder(example)) return this.readTimed(choice);
    const outcomes = (['dmy', 'mdy'] as const).map((dateOrder) => {
      try {
        return this.readTimed({ ...choice, dateOrder });
      } catch (error) {
        if (error instanceof UserError) return error;
        throw error;
      }
    });
    const [one, other] = outcomes.filter((each): each is Samples => !(each instanceof UserError));
    if (!one) throw outcomes[Number(/^\d+[-/](1[3-9]|[23]\d)/.test(example))];
    if (!other || one.times!.every((seconds, row) => seconds === other.times![row])) return one;
    return refuse(
      choice.file,
      `${example} may have the day or the month first. Give "dateOrder" as "dmy" or "mdy"`,
    );
  }
}

export const readCsv = (path: string, choice: SignalChoice): Signal =>
  new CsvSignal(path, choice).read();
