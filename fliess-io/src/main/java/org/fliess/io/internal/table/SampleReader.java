package org.fliess.io.internal.table;

import static org.fliess.io.internal.InputFiles.quote;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.internal.Decimals;
import org.fliess.io.internal.InputFiles;
import org.fliess.io.internal.cell.CellException;
import org.fliess.io.internal.cell.Cells;
import org.fliess.io.internal.cell.Delimiter;
import org.fliess.io.internal.cell.Row;
import org.jspecify.annotations.Nullable;

/** Turns the rows of a table into samples, and refuses any row that could be misread. */
public final class SampleReader {
  /** How many columns are asked for the decimal mark when those that are read do not show it. */
  private static final int WITNESSES = 20;

  private final RowSource source;
  private final ReadOptions options;
  private final TableHead table;
  private final ColumnChoice choice;
  private final DataRows rows;
  private final TimeColumn clock;
  private final Turns turns;
  private final int[] columns;

  /** The columns without whose value a row is no sample. */
  private final int[] required;

  /** The outputs that have been seen to lack a value. */
  private final BitSet sparse = new BitSet();

  private final List<NumberColumn> numbers = new ArrayList<>();
  private @Nullable Row previous;
  private double previousTime;
  private int repeats;

  private boolean gapsNoted;

  public SampleReader(RowSource source, ColumnRequest request) throws IOException {
    this.source = source;
    this.options = request.options();
    table = new TableHead(source, request);
    choice = new ColumnChoice(table);
    columns = choice.signals();
    for (int column : columns) {
      numbers.add(new NumberColumn(table.head, column, options.decimal));
    }
    required = withClock(options.sparseOutputs ? choice.inputs : columns);
    rows = new DataRows(table, withClock(columns), choice.time < 0 && choice.counter < 0);
    turns = new Turns(table, choice.possibleKeys());
    clock = clock(choice.time);
    settleDecimalMark();
    if (source.assumedCodePage()
        && table.header.names().stream().anyMatch(name -> !name.text().matches("\\p{ASCII}*"))) {
      table.request.note(
          "the text is not UTF-8, and was read as Windows-1252. If names look wrong, use"
              + " --encoding.");
    }
  }

  private int[] withClock(int[] signals) {
    return IntStream.concat(IntStream.of(choice.time, choice.counter), Arrays.stream(signals))
        .filter(c -> c >= 0)
        .toArray();
  }

  /** The names of the inputs' or the outputs' columns without units; empty where there is none. */
  public List<String> headings(boolean inputs) {
    return Arrays.stream(inputs ? choice.inputs : choice.outputs)
        .mapToObj(c -> table.name(c).bare())
        .toList();
  }

  /**
   * Reads the next sample as its time, its inputs and its outputs.
   *
   * @return false at the end
   */
  public boolean next(double[] sample) throws IOException {
    Row row = nextRow();
    if (row == null) {
      turns.check();
      return false;
    }
    int column = Math.max(choice.time, choice.counter);
    try {
      if (choice.time != 0 && previous != null && DataRows.isTotal(row)) {
        column = 0;
        throw new CellException("a total stands among the data. Remove it.");
      }
      if (row.size() == 0 && required.length > 0) {
        column = columns.length == 0 ? 0 : columns[0];
        throw new CellException(
            "the row is empty. If a sample was lost, fill it in or use --gaps skip, which keeps the"
                + " later ones at their times. If not, remove the row.");
      }
      sample[0] = clock.seconds(row);
      for (int i = 0; i < columns.length; i++) {
        column = columns[i];
        boolean unmeasured = i >= choice.inputs.length && isUnmeasured(row, column);
        sample[i + 1] = unmeasured ? Double.NaN : numbers.get(i).read(row.cell(column));
      }
    } catch (CellException e) {
      String cause = String.valueOf(e.getMessage());
      String advice = cause.contains(" --") ? "" : rows.without(row);
      if (previous == null || !rows.isFooter(row)) {
        String place = source.place(row.line()) + ", " + table.describe(column);
        throw new InputException(place + ": " + cause + advice, e);
      }
      turns.check();
      return false;
    }
    if (choice.drift >= 0 && !RowFilter.matches(row.cell(choice.drift), "1")) {
      throw source.refusal(
          row.line(),
          "%s is no longer 1, so it is not the input of the drift. Name the inputs with --input-columns.",
          table.describe(choice.drift));
    }
    for (int c = choice.stating.nextSetBit(0); c >= 0; c = choice.stating.nextSetBit(c + 1)) {
      if (!table.agrees(row, c)) {
        throw source.refusal(
            row.line(),
            "%s changes, so it does not give the times. Add a column of time, or give one step with --dt.",
            table.describe(c));
      }
    }
    checkTime(row, sample[0]);
    turns.add(row, sample);
    previous = row;
    previousTime = sample[0];
    return true;
  }

  /** Between spaces an empty cell cannot be seen, and the later ones would slide into its place. */
  private boolean isUnmeasured(Row row, int column) {
    if (!options.sparseOutputs
        || !Cells.isGap(row.cell(column))
        || (source.delimiter() == Delimiter.SPACES && column >= row.size())) {
      return false;
    }
    if (!sparse.get(column)) {
      sparse.set(column);
      table.request.note(
          "%s was taken as not measured where it lacks a value, first in %s %s.",
          table.describe(column), source.rowWord(), row.line());
    }
    return true;
  }

  /** The next row that is to be a sample. */
  private @Nullable Row nextRow() throws IOException {
    for (Row row = rows.next(); row != null; row = rows.next()) {
      rows.checkShape(row);
      if (!options.skipGaps || !rows.hasGap(row, required)) {
        return row;
      }
      if (!gapsNoted) {
        gapsNoted = true;
        table.request.note(
            "rows that lack a value were left out, first %s %s.", source.rowWord(), row.line());
      }
    }
    if (previous == null) {
      throw InputFiles.refusal(
          "%s has no row with a value in every column that is read. Signals that were sampled at different times must be brought to the same times first.",
          source.name);
    }
    return null;
  }

  private TimeColumn clock(int column) {
    if (choice.stated != null) {
      return new TimeColumn.Stated(table, choice.stated, choice.counter, columns, rows);
    }
    if (column < 0) {
      return new TimeColumn.Steps(table, columns, rows);
    }
    if (table.mostly(column, Cells::isTimestamp)) {
      return new TimeColumn.Stamps(table, column);
    }
    NumberColumn times = new NumberColumn(table.head, column, options.decimal);
    numbers.add(times);
    return new TimeColumn.Numbers(table, column, times);
  }

  /** Where nothing shows the mark, 1.200 beside 950 may be thousands as Europe writes them. */
  private void settleDecimalMark() {
    if (NumberColumn.shareMark(numbers) || source.delimiter() == ',') {
      return;
    }
    List<NumberColumn> all = new ArrayList<>(numbers);
    table.pattern.valued().stream()
        .limit(WITNESSES)
        .forEach(c -> all.add(new NumberColumn(table.head, c, options.decimal)));
    if (NumberColumn.shareMark(all)) {
      return;
    }
    boolean semicolons = source.delimiter() == ';';
    for (int i = 0; i < numbers.size(); i++) {
      int column = i < columns.length ? columns[i] : choice.time;
      List<String> texts =
          table.head.stream()
              .filter(row -> row.cell(column) instanceof String)
              .map(row -> row.text(column))
              .toList();
      if (texts.stream().anyMatch(text -> text.matches(semicolons ? ".*\\..*" : ".*\\...0"))) {
        if (texts.stream().anyMatch(text -> text.matches("-?[1-9]\\d{0,2}"))) {
          numbers.get(i).assumeNoMark();
        } else if (semicolons) {
          table.request.note(
              "points were read as decimal marks. If they group thousands, use --decimal comma.");
        }
      }
    }
  }

  private void checkTime(Row row, double time) {
    if (!Double.isFinite(time)) {
      throw source.refusal(row.line(), "the time is too large. Check --dt and --time-unit.");
    }
    if (previous != null && time < previousTime) {
      turns.checkBreak(previous, row);
      throw source.refusal(
          row.line(),
          "time runs backwards, from %s to %s. Sort the rows by time, or if a new run starts here, at"
              + " row %s of the data, choose one run: the one before is --rows %s:%s.",
          choice.time < 0 ? Decimals.brief(previousTime) : quote(previous.text(choice.time)),
          choice.time < 0 ? Decimals.brief(time) : quote(row.text(choice.time)),
          rows.count(),
          options.firstRow,
          rows.count() - 1);
    }
    repeats = previous != null && time == previousTime ? repeats + 1 : 0;
    if (repeats == 1 && clock instanceof TimeColumn.Stamps) {
      table.request.note(
          "a repeated timestamp was taken as a jump in the input. If the times are rounded, give"
              + " the true step with --dt.");
    } else if (repeats == 2) {
      table.request.note(
          "three or more rows have the same time, so some of them count for nothing. If the times"
              + " are rounded, give the true step with --dt.");
    }
  }
}
