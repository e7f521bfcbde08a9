package org.fliess.io.internal.table;

import static org.fliess.io.internal.InputFiles.quote;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.fliess.io.internal.InputFiles;
import org.fliess.io.internal.cell.Cells;
import org.fliess.io.internal.cell.ColumnName;
import org.fliess.io.internal.cell.Row;
import org.jspecify.annotations.Nullable;

/**
 * Which columns are the time, the inputs and the outputs: as the options say, else by name, else by
 * position where exactly the right number of columns is left. Each choice by position is noted.
 */
final class ColumnChoice {

  private final TableHead table;
  private final ColumnSearch search;
  private final BitSet byPosition = new BitSet();

  int[] inputs;
  int[] outputs;

  /** The column of time, or -1 if the step is given instead. */
  int time = -1;

  /** The step that the file states, if that gives the time. */
  @Nullable StatedStep stated;

  /** The column of row numbers that goes with that step, or -1. */
  int counter = -1;

  /** The column u0 that was left out as the constant input of the drift, or -1. */
  int drift = -1;

  /** The columns that state that step, or a rate or a start, under their names. */
  final BitSet stating = new BitSet();

  ColumnChoice(TableHead table) throws IOException {
    this.table = table;
    search = new ColumnSearch(table, new ColumnKinds(table), table.request, new BitSet());
    ReadOptions options = table.request.options();
    List<String> names = table.request.inputNames();
    search.refuseTransposed();
    RowFilter.apply(table, search);
    if (options.timeColumn != null) {
      time = search.given(List.of(options.timeColumn), "--time-column")[0];
    }
    inputs = search.given(options.inputColumns, "--input-columns");
    outputs = search.given(options.outputColumns, "--output-columns");
    if (names != null && inputs.length > 0 && inputs.length != names.size()) {
      throw InputFiles.refusal(
          "--input-columns gives %s column(s), but the system has %s input(s) %s. Give one for each.",
          inputs.length, names.size(), names);
    }
    List<Row> settings = new ArrayList<>(table.settings());
    for (int column : search.free(false)) {
      Row setting = table.settingIn(column);
      if (setting != null) {
        settings.add(setting);
        stating.set(search.take(column)[0]);
      }
    }
    TimeSearch clock = new TimeSearch(table, search.kinds(), table.request, search);
    int[] clocks = time < 0 && options.dt == 0 ? clock.byName() : new int[0];
    if (inputs.length == 0) {
      inputs = search.take(names == null ? inputFamily() : inputsByName(names));
    }
    if (names == null && outputs.length == 0) {
      outputs = search.take(search.family("y", "output"));
    }
    if (time < 0 && options.dt == 0 && clocks.length <= 1) {
      time = clock.namedAfter(signals(), clocks.length == 0 ? -1 : clocks[0]);
    }
    if (time >= 0 || options.dt != 0 || clocks.length > 0) {
      // Beside a time, one that fills its column may be a constant signal.
      Row last = table.head.get(table.head.size() - 1);
      stating.stream().filter(c -> !last.text(c).isEmpty()).forEach(search.taken()::clear);
      stating.clear();
    } else {
      stated = StatedStep.find(settings, signals(), table);
      time = clock.byContent(stated);
      stated = time < 0 ? stated : null;
      counter = time < 0 ? counter() : -1;
    }
    if (names == null) {
      experimentByPosition();
    } else if (inputs.length < names.size()) {
      inputsByPosition(names);
    }
    if (clocks.length > 0) {
      time = clocks.length == 1 ? clocks[0] : clock.beside(clocks, signals());
    }
  }

  /** The inputs and then the outputs. */
  int[] signals() {
    return IntStream.concat(Arrays.stream(inputs), Arrays.stream(outputs)).toArray();
  }

  /** The columns that might say whose each row is: those not read, or read only for their place. */
  int[] possibleKeys() {
    return table.columnsWhere(
        c ->
            byPosition.get(c)
                ? signals().length > 1 && Turns.isNamedAsKey(table.name(c))
                : !search.taken().get(c));
  }

  /** Row numbers in the first column, if they are called so or cannot be a signal. */
  private int counter() {
    int[] free = search.free(true);
    boolean spare =
        free.length >= table.request.columns() - signals().length
            && free.length > 0
            && free[0] == 0;
    boolean unnamed =
        table.name(0).text().matches("(?i)x?") && spare && search.kinds().hasStep(0, 1);
    return !search.taken().get(0)
            && (unnamed || (search.kinds().isIndex(0) && !search.kinds().isEmpty(0)))
        ? search.take(0)[0]
        : -1;
  }

  /** Unlike u (V), u[0] is one of a family. */
  private boolean hasPlainU() {
    return table.columnsWhere(
                c -> table.name(c).matches("u", 3) && !Cells.isNumber(table.name(c).unit()))
            .length
        > 0;
  }

  /** In the paper, u0 = 1 is the input that goes with the drift. */
  private int[] inputFamily() {
    int[] family = search.family("u", "input");
    if (family.length > 1
        && (table.name(family[0]).matches("u0", 2) || table.name(family[0]).matches("u0", 3))
        && search.kinds().isConstant(family[0], "1")) {
      drift = search.take(family[0])[0];
      table.request.note(
          table.describe(drift) + " is 1, and was left out as the input of the drift.");
      return Arrays.copyOfRange(family, 1, family.length);
    }
    return family;
  }

  private int[] inputsByName(List<String> names) {
    String remedy = "Give the columns of " + String.join(", ", names) + " with --input-columns.";
    boolean numbered =
        !names.isEmpty()
            && IntStream.range(0, names.size())
                .allMatch(i -> names.get(i).equals("u" + (i + 1)) || names.equals(List.of("u")));
    if (numbered && search.freeByName("u0") >= 0 && search.freeByName("u1") >= 0 && !hasPlainU()) {
      int[] family = inputFamily();
      if (family.length != names.size()) {
        throw search.refusal(
            "the file has %s input(s), counted from u0, and the system has %s"
                .formatted(family.length, names.size()),
            remedy);
      }
      noteInputs(family, names);
      return family;
    }
    int[] found = names.stream().mapToInt(search::freeByName).toArray();
    int[] missing = IntStream.range(0, found.length).filter(i -> found[i] < 0).toArray();
    if (missing.length == found.length) {
      int[] family = inputFamily();
      if (family.length == found.length && found.length > 0) {
        noteInputs(family, names);
        return family;
      }
      return new int[0];
    }
    if (missing.length > 0 || Arrays.stream(found).distinct().count() < found.length) {
      String name = names.get(missing.length > 0 ? missing[0] : found.length - 1);
      throw search.refusal("no column is named for the input " + quote(name), remedy);
    }
    if (names.get(0).matches("\\D+1")
        && !table.name(found[0]).matches(names.get(0), 1)
        && search.freeByName(names.get(0).replace('1', '0')) >= 0) {
      throw search.refusal("the columns count from 0 and the inputs from 1", remedy);
    }
    int zero =
        names.get(0).matches("\\D+1") ? search.freeByName(names.get(0).replace('1', '0')) : -1;
    if (zero >= 0 && Arrays.stream(found).noneMatch(c -> c == zero)) {
      table.request.note(
          "%s was not read, since the inputs are %s.",
          table.describe(zero), String.join(", ", names));
    }
    return found;
  }

  private void inputsByPosition(List<String> names) {
    int[] free = search.free(true);
    boolean clear = free.length == names.size() && (free.length == 1 || table.source.isOrdered());
    for (int i = 0; clear && i < free.length; i++) {
      // A column "turn rate" in the place of the input "speed" means another order.
      String heading = ColumnName.key(table.name(free[i]).text());
      clear =
          heading.contains(ColumnName.key(names.get(i)))
              || names.stream()
                  .noneMatch(n -> n.length() > 1 && heading.contains(ColumnName.key(n)));
    }
    if (!clear) {
      throw search.refusal(
          free.length < names.size()
              ? "the system has %s input(s), but %s column(s) of numbers are left for them"
                  .formatted(names.size(), free.length)
              : "it is not clear which columns are the inputs",
          (table.columns() < table.request.columns() - (stated == null ? 0 : 1)
                  ? "Add a column for %s to the file."
                  : "Give a column for %s with --input-columns.")
              .formatted(String.join(", ", names)));
    }
    inputs = search.take(free);
    Arrays.stream(free).forEach(byPosition::set);
    noteInputs(inputs, names);
  }

  private void noteInputs(int[] columns, List<String> names) {
    for (int i = 0; i < columns.length; i++) {
      table.request.note("%s was taken as the input %s.", table.describe(columns[i]), names.get(i));
    }
  }

  private void experimentByPosition() {
    int[] free = search.free(true);
    if (free.length == 0 && outputs.length > 0) {
      return; // A system with no input, such as a free decay.
    }
    int open = (inputs.length == 0 ? 1 : 0) + (outputs.length == 0 ? 1 : 0);
    if (open > 0 && (free.length != open || (open > 1 && !table.source.isOrdered()))) {
      throw search.refusal(
          "it is not clear which columns are inputs and which are outputs",
          "Give them with --input-columns and --output-columns.");
    }
    Arrays.stream(free).limit(open).forEach(byPosition::set);
    if (inputs.length == 0) {
      inputs = search.take(free[0]);
      table.request.note(table.describe(inputs[0]) + " was taken as the input.");
    }
    if (outputs.length == 0) {
      outputs = search.take(free[open - 1]);
      table.request.note(table.describe(outputs[0]) + " was taken as the output.");
    }
  }
}
