package org.fliess.evaluation.internal.generated;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.fliess.evaluation.internal.kernel.RowKernel;
import org.fliess.evaluation.internal.program.RowProgram;
import org.fliess.evaluation.internal.program.RowProgram.Absolute;
import org.fliess.evaluation.internal.program.RowProgram.Operation;
import org.fliess.evaluation.internal.program.RowProgram.Products;
import org.fliess.evaluation.internal.program.RowProgram.Total;
import org.fliess.evaluation.internal.program.RowProgram.Twins;

/**
 * Writes the stages for a program of sums. The kernel does the linear parts of the long sums first.
 * The rest is straight-line code, in which the inner sums of a Horner scheme stay in registers.
 * Each sum still adds its terms in the program's order.
 */
final class SumWriter {
  /** From this many terms on, a loop costs little beside the arithmetic. */
  private static final int LONG = 8;

  private final IntPredicate isResult;
  private final RowSpace workspace;
  private final RowKernel kernel;
  private final List<RowPass> stages = new ArrayList<>();

  /** For each long sum, the offset at which it stands without its products of rows. */
  private final IdentityHashMap<Total, Integer> linearParts = new IdentityHashMap<>();

  /** The offsets of inner sums that are all linear part, until they are read. */
  private final Map<Integer, Integer> elsewhere = new HashMap<>();

  /** The rows that are in registers and not yet in memory. */
  private final Map<Integer, Integer> pending = new LinkedHashMap<>();

  private StraightLine line = new StraightLine();

  private SumWriter(IntPredicate isResult, RowSpace workspace, RowKernel kernel) {
    this.isResult = isResult;
    this.workspace = workspace;
    this.kernel = kernel;
  }

  /** The stages that fill the rows which are results. Any other sum must be read just once. */
  static List<RowPass> write(
      RowProgram program, IntPredicate isResult, RowSpace workspace, RowKernel kernel) {
    SumWriter writer = new SumWriter(isResult, workspace, kernel);
    List<Operation> sums = new ArrayList<>();
    for (Operation operation : program.operations) {
      if (operation instanceof Products products) {
        int[] offsets = Arrays.stream(products.triples()).map(workspace::offset).toArray();
        writer.onKernel(List.of(new Products(offsets)));
      } else if (operation instanceof Absolute absolute) {
        writer.write(sums);
        sums.clear();
        writer.onKernel(
            IntStream.range(absolute.first(), absolute.first() + absolute.count())
                .mapToObj(row -> new Absolute(workspace.offset(row), workspace.width))
                .toList());
      } else {
        sums.add(operation);
      }
    }
    writer.write(sums);
    return writer.stages;
  }

  /** Adds a stage for operations that name offsets in place of rows. */
  private void onKernel(List<? extends Operation> operations) {
    RowProgram program = new RowProgram(operations);
    RowKernel shared = kernel;
    stages.add((rows, base) -> shared.combine(program, rows, base, 1, rows));
  }

  private void write(List<Operation> sums) {
    List<Operation> linear = new ArrayList<>();
    for (Operation operation : sums) {
      if (operation instanceof Twins twins && twins.first().rows().length >= LONG) {
        linear.add(new Twins(linearPart(twins.first()), linearPart(twins.second())));
      } else if (operation instanceof Total total && total.rows().length >= LONG) {
        linear.add(linearPart(total));
      }
    }
    onKernel(linear);
    sums.forEach(operation -> operation.totals().forEach(this::sum));
    flush();
  }

  private Total linearPart(Total total) {
    int place = isResult.test(total.target()) ? workspace.offset(total.target()) : workspace.take();
    linearParts.put(total, place);
    int[] offsets = Arrays.stream(total.rows()).map(workspace::offset).toArray();
    return new Total(place, total.constant(), total.factors(), offsets, new int[0]);
  }

  private void sum(Total total) {
    int target = total.target();
    int[] pairs = total.pairs();
    Integer linearPart = linearParts.get(total);
    if (linearPart != null && pairs.length == 0) {
      if (!isResult.test(target)) {
        elsewhere.put(target, linearPart);
      }
      return;
    }
    int sum = linearPart != null ? line.load(linearPart) : line.constant(total.constant());
    for (int k = 0; linearPart == null && k < total.rows().length; k++) {
      sum = line.multiplyAdd(line.constant(total.factors()[k]), read(total.rows()[k]), sum);
    }
    for (int k = 0; k < pairs.length; k += 2) {
      if (line.isFull()) {
        pending.put(target, sum);
        flush();
        sum = read(target);
      }
      sum = line.multiplyAdd(read(pairs[k]), read(pairs[k + 1]), sum);
    }
    if (isResult.test(target)) {
      store(target, sum);
    } else {
      pending.put(target, sum);
    }
    if (line.isFull()) {
      flush();
    }
  }

  private void flush() {
    pending.forEach(this::store);
    pending.clear();
    if (!line.isEmpty()) {
      stages.add(line.finish(workspace));
      line = new StraightLine();
    }
  }

  private int read(int row) {
    Integer value = pending.remove(row);
    Integer offset = elsewhere.remove(row);
    return value != null ? value : line.load(offset != null ? offset : workspace.offset(row));
  }

  private void store(int row, int value) {
    line.store(workspace.offset(row), value);
  }
}
