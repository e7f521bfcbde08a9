package org.fliess.io;

import static java.util.stream.Collectors.joining;
import static org.fliess.io.InputFiles.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.fliess.InputException;

/**
 * Which columns are the time, the inputs and the outputs: as the options say, else by name, else by
 * position where exactly the right number of columns is left. Each choice by position is noted.
 */
final class ColumnChoice {
  private static final int LISTED = 12;
  private static final Pattern STACK =
      Pattern.compile(
          "(?i)_?(name|channel|signal|variable|tag|sensor|field|topic)([ _]?(name|id))?");

  private final Layout table;
  private final Request request;
  private final Consumer<String> notes;
  private final BitSet taken = new BitSet();
  private int time = -1;
  private int[] inputs;
  private int[] outputs;

  ColumnChoice(Layout table, Request request, Consumer<String> notes) {
    this.table = table;
    this.request = request;
    this.notes = notes;
    DataOptions.Values options = request.options();
    List<String> names = request.inputNames();
    refuseTransposed();
    if (options.timeColumn != null) {
      time = given(List.of(options.timeColumn), "--time-column")[0];
    }
    inputs = given(options.inputColumns, "--input-columns");
    outputs = given(options.outputColumns, "--output-columns");
    if (names != null && inputs.length > 0 && inputs.length != names.size()) {
      throw new InputException(
          "--input-columns gives %s column(s), but the system has %s input(s) %s. Give one for each."
              .formatted(inputs.length, names.size(), names));
    }
    if (time < 0 && options.dt == 0) {
      time = timeByName();
    }
    if (inputs.length == 0) {
      inputs = take(names == null ? family("u", "input") : inputsByName(names));
    }
    if (names == null && outputs.length == 0) {
      outputs = take(family("y", "output"));
    }
    if (time < 0 && options.dt == 0) {
      time = timeByContent();
    }
    if (names == null) {
      experimentByPosition();
    } else if (inputs.length < names.size()) {
      inputsByPosition(names);
    }
  }

  /** The column of time, or -1 if the step is given instead. */
  int time() {
    return time;
  }

  int[] inputs() {
    return inputs;
  }

  int[] outputs() {
    return outputs;
  }

  private int[] given(List<String> columns, String option) {
    int[] chosen = new int[columns.size()];
    for (int i = 0; i < chosen.length; i++) {
      String column = columns.get(i);
      int number = Request.number(column);
      chosen[i] = number >= 0 ? number - 1 : byName(column, option, c -> true);
      if (chosen[i] < 0 || chosen[i] >= table.columns()) {
        throw refusal("there is no column " + quote(column), "Correct " + option + ".");
      }
      String name = table.name(chosen[i]).text();
      if (number > 1 && table.source().delimiter() == Delimiter.SPACES && isStamps(0)) {
        notes.accept(
            "a date and its time count as one column, so column %s starts with %s."
                .formatted(number, quote(table.head().get(0).text(chosen[i]))));
      }
      if (number >= 0 && Request.number(name) >= 0 && Request.number(name) != number) {
        notes.accept(
            "columns count from 1, so %s is %s.".formatted(number, table.describe(chosen[i])));
      }
    }
    return take(chosen);
  }

  /** The one column of this name under the strictest comparison that finds any, or -1. */
  private int byName(String name, String option, IntPredicate allowed) {
    for (int level = 0; level < ColumnName.LEVELS; level++) {
      int strictness = level;
      int[] found =
          table.columnsWhere(c -> allowed.test(c) && table.name(c).matches(name, strictness));
      if (found.length > 1) {
        throw refusal(
            "%s may be %s".formatted(quote(name), either(found)),
            "Choose by number with " + option + ".");
      } else if (found.length == 1) {
        return found[0];
      }
    }
    return -1;
  }

  private int timeByName() {
    List<String> inputNames = request.inputNames() == null ? List.of() : request.inputNames();
    IntPredicate free =
        c -> !taken.get(c) && inputNames.stream().noneMatch(name -> table.name(c).matches(name, 1));
    for (int rank = 3; rank > 0; rank--) {
      int wanted = rank;
      int[] found = table.columnsWhere(c -> free.test(c) && table.name(c).timeRank() == wanted);
      found = found.length == 1 ? withNumberedCopies(found[0], free) : found;
      if (found.length > 1) {
        throw refusal("the time may be " + either(found), "Choose with --time-column.");
      } else if (found.length == 1) {
        if (rank == 1 && found[0] > 0) {
          notes.accept(table.describe(found[0]) + " was taken as the time. If not, use --dt.");
        }
        return take(clockBeside(found[0]))[0];
      }
    }
    return -1;
  }

  /** Signals that were sampled apart each have a time of their own: Time, Time.1 or t, t2. */
  private int[] withNumberedCopies(int time, IntPredicate free) {
    String copy = Pattern.quote(table.name(time).bare()) + "[._ ]?\\d+";
    return table.columnsWhere(
        c -> c == time || (free.test(c) && table.name(c).bare().matches(copy) && increases(c)));
  }

  /** A column of dates may have the time of day in another. */
  private int clockBeside(int column) {
    int[] clocks = table.columnsWhere(c -> TimeColumn.Stamps.dateColumn(table, c) == column);
    return clocks.length == 1 ? clocks[0] : column;
  }

  /** A column that is plainly a time, or else the first, if it alone increases. */
  private int timeByContent() {
    int[] free = free();
    int[] found = filter(free, c -> isStamps(c) && clockBeside(c) == c);
    if (found.length == 0) {
      found = filter(free, c -> hintsAtTime(c) && !table.name(c).isStep() && increases(c));
    }
    if (found.length == 0 && free.length > 0 && table.source().isOrdered()) {
      ColumnName name = table.name(free[0]);
      int open = request.columns() - taken.cardinality();
      boolean fits =
          free.length == open || (open == 1 && filter(free, this::increases).length == 1);
      boolean other =
          ColumnName.key(name.bare()).matches("(u|y|input|output)\\d*|temp(era.*|\\d*)")
              || name.bare().matches("T\\d+")
              || name.isStep()
              || !name.unit().isEmpty();
      boolean first = taken.previousSetBit(free[0]) < 0;
      found = fits && first && !other && increases(free[0]) ? new int[] {free[0]} : found;
    }
    if (found.length != 1) {
      throw refusal(
          found.length > 1 ? "the time may be " + either(found) : "no column is plainly the time",
          "Name it with --time-column, or give the step between rows with --dt."
              + (request.options().inputColumns.isEmpty() && free.length > request.columns()
                  ? " Name the inputs with --input-columns."
                  : ""));
    }
    notes.accept(table.describe(found[0]) + " was taken as the time.");
    return take(found)[0];
  }

  private boolean hintsAtTime(int column) {
    ColumnName name = table.name(column);
    return name.timeUnit() != null
        || ColumnName.key(name.bare()).contains("time")
        || table.mostly(column, cell -> !Cells.unitIn(cell).isEmpty());
  }

  private int[] inputsByName(List<String> names) {
    int[] found = names.stream().mapToInt(this::freeByName).toArray();
    int[] missing = IntStream.range(0, found.length).filter(i -> found[i] < 0).toArray();
    if (missing.length == found.length) {
      int[] family = family("u", "input");
      if (family.length == found.length && found.length > 0) {
        noteInputs(family, names);
        return family;
      }
      return new int[0];
    }
    if (missing.length > 0 || Arrays.stream(found).distinct().count() < found.length) {
      String name = names.get(missing.length > 0 ? missing[0] : found.length - 1);
      throw refusal(
          "no column is named for the input " + quote(name),
          "Give the columns of " + String.join(", ", names) + " with --input-columns.");
    }
    if (names.get(0).matches("\\D+1")
        && !table.name(found[0]).matches(names.get(0), 1)
        && freeByName(names.get(0).replace('1', '0')) >= 0) {
      throw refusal(
          "the columns count from 0 and the inputs from 1",
          "Give the columns of " + String.join(", ", names) + " with --input-columns.");
    }
    return found;
  }

  private int freeByName(String name) {
    return byName(name, "--input-columns", c -> !taken.get(c));
  }

  /** The column u, or the columns u1, u2 and so on, under one of some stems. */
  private int[] family(String... stems) {
    for (String stem : stems) {
      List<Integer> found = new ArrayList<>();
      for (int c = freeByName(stem + 1); c >= 0; c = freeByName(stem + (found.size() + 1))) {
        found.add(c);
      }
      int[] alone = table.columnsWhere(c -> !taken.get(c) && table.name(c).matches(stem, 3));
      if (found.isEmpty() && alone.length == 1) {
        return alone;
      }
      boolean more =
          freeByName(stem + 0) >= 0 || !found.containsAll(IntStream.of(alone).boxed().toList());
      if (!found.isEmpty() && !more) {
        return found.stream().mapToInt(c -> c).toArray();
      }
    }
    return new int[0];
  }

  private void inputsByPosition(List<String> names) {
    int[] free = free();
    boolean clear = free.length == names.size() && (free.length == 1 || table.source().isOrdered());
    for (int i = 0; clear && i < free.length; i++) {
      // A column "turn rate" in the place of the input "speed" means another order.
      String heading = ColumnName.key(table.name(free[i]).text());
      clear =
          heading.contains(ColumnName.key(names.get(i)))
              || names.stream()
                  .noneMatch(n -> n.length() > 1 && heading.contains(ColumnName.key(n)));
    }
    if (!clear) {
      throw refusal(
          free.length < names.size()
              ? "the system has %s input(s), but %s column(s) of numbers are left for them"
                  .formatted(names.size(), free.length)
              : "it is not clear which columns are the inputs",
          "Give a column for %s with --input-columns.".formatted(String.join(", ", names)));
    }
    refuseStacked();
    inputs = take(free);
    noteInputs(inputs, names);
  }

  /** In rows of time, name and value, one column holds several signals in turn. */
  private void refuseStacked() {
    for (int column : table.columnsWhere(c -> STACK.matcher(table.name(c).text()).matches())) {
      if (isRemarks(column)
          && table.head().stream().map(row -> row.cell(column)).distinct().count() > 1) {
        throw refusal(
            table.describe(column) + " suggests that several signals take turns in one column",
            "Save each signal in a column of its own, or if there is only one, name it with"
                + " --input-columns.");
      }
    }
  }

  private void noteInputs(int[] columns, List<String> names) {
    for (int i = 0; i < columns.length; i++) {
      notes.accept(
          "%s was taken as the input %s.".formatted(table.describe(columns[i]), names.get(i)));
    }
  }

  private void experimentByPosition() {
    int[] free = free();
    int open = (inputs.length == 0 ? 1 : 0) + (outputs.length == 0 ? 1 : 0);
    if (open > 0 && (free.length != open || (open > 1 && !table.source().isOrdered()))) {
      throw refusal(
          "it is not clear which columns are inputs and which are outputs",
          "Give them with --input-columns and --output-columns.");
    }
    if (inputs.length == 0) {
      inputs = take(free[0]);
      notes.accept(table.describe(inputs[0]) + " was taken as the input.");
    }
    if (outputs.length == 0) {
      outputs = take(free[open - 1]);
      notes.accept(table.describe(outputs[0]) + " was taken as the output.");
    }
  }

  /** The columns that could still be a signal: no row numbers, remarks, or other clocks. */
  private int[] free() {
    boolean timed = time >= 0 || request.options().dt > 0;
    return table.columnsWhere(
        c ->
            !taken.get(c)
                && !isIndex(c)
                && !isRemarks(c)
                && !(timed && (table.name(c).timeRank() > 1 || isStamps(c))));
  }

  private boolean isIndex(int column) {
    ColumnName name = table.name(column);
    if (table.header().width() == 0 || !name.isCounter()) {
      return false;
    }
    // After rows are filtered out, the index of pandas has gaps. A short name may be a signal's.
    boolean gaps = name.text().isEmpty() || name.text().startsWith("Unnamed");
    double last = Double.NaN;
    for (Row row : table.head()) {
      double value = Numeral.roughValue(row.cell(column));
      if (value != Math.rint(value) || value <= last || (!gaps && value > last + 1)) {
        return false;
      }
      last = value;
    }
    return true;
  }

  private boolean isRemarks(int column) {
    List<Object> cells =
        table.head().stream().map(row -> row.cell(column)).filter(c -> !c.equals("")).toList();
    return cells.isEmpty()
        ? table.name(column).text().matches("(?i)|(comment|remark|note)s?")
        : cells.stream().allMatch(c -> Cells.isWords(c) && !c.toString().matches("(?i)true|false"));
  }

  private boolean isStamps(int column) {
    return table.mostly(column, Cells::isTimestamp);
  }

  /** Whether the numbers of a column rise and never fall. A lone row passes. */
  private boolean increases(int column) {
    double[] values =
        table.head().stream()
            .map(row -> row.text(column).replaceFirst(" \\p{L}+$", ""))
            .mapToDouble(Numeral::roughValue)
            .filter(value -> !Double.isNaN(value))
            .toArray();
    int rises = 0;
    for (int i = 1; i < values.length; i++) {
      if (values[i] < values[i - 1]) {
        return false;
      }
      rises += values[i] > values[i - 1] ? 1 : 0;
    }
    // A step in an input also never falls, but it rises only once.
    return values.length == 1 || (rises > 0 && 3 * rises >= values.length - 1);
  }

  /** Unnamed and wider than long: very wide, or with something like a time along the first row. */
  private void refuseTransposed() {
    if (!isWide() || table.header().width() > 0 || table.source().columnNames() != null) {
      return;
    }
    Row first = table.head().get(0);
    boolean chosen = request.givenColumns().findAny().isPresent();
    boolean rises =
        IntStream.range(1, first.width())
            .allMatch(
                c -> Numeral.roughValue(first.cell(c - 1)) <= Numeral.roughValue(first.cell(c)));
    if (rises
        ? !chosen || table.columns() > 4 * table.head().size() + 16
        : !chosen && table.columns() > Layout.HEAD_ROWS) {
      throw new InputException(
          "%s has rows of %s numbers%s. %s"
              .formatted(
                  table.source().name(),
                  table.columns(),
                  rises ? ", which increase along the first row" : " and no names",
                  Layout.TRANSPOSE));
    }
  }

  private boolean isWide() {
    return table.columns() > Math.max(table.head().size(), request.columns())
        && table.pending().size() < Layout.HEAD_ROWS / 2;
  }

  private int[] take(int... columns) {
    Arrays.stream(columns).forEach(taken::set);
    return columns;
  }

  private static int[] filter(int[] columns, IntPredicate test) {
    return Arrays.stream(columns).filter(test).toArray();
  }

  private String either(int[] columns) {
    return Arrays.stream(columns).limit(LISTED).mapToObj(table::describe).collect(joining(" or "));
  }

  private InputException refusal(String cause, String remedy) {
    boolean named = table.header().width() > 0;
    String columns =
        IntStream.range(0, Math.min(table.columns(), LISTED))
            .mapToObj(c -> (c + 1) + " " + quote(table.name(c).text()))
            .collect(joining(", ", "Its columns are ", table.columns() > LISTED ? ", ... " : ". "));
    return new InputException(
        table.source().name()
            + ": "
            + cause
            + ". "
            + (named ? columns : "It has " + table.columns() + " column(s) and no names. ")
            + remedy
            + (table.source().isOrdered() ? "" : " To read one matrix, use --variable.")
            + (isWide() && !named ? " " + Layout.TRANSPOSE : "")
            + (table.source().assumedCodePage() && named
                ? " If the names look wrong, give the file's code page with --encoding."
                : ""));
  }
}
