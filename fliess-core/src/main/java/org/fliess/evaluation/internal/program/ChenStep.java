package org.fliess.evaluation.internal.program;

import java.util.ArrayList;
import java.util.List;
import org.fliess.evaluation.internal.expansion.Expansion;
import org.fliess.evaluation.internal.expansion.Integrals;
import org.fliess.evaluation.internal.expansion.TopDegreeSum;
import org.fliess.evaluation.internal.program.RowProgram.Sum;

/** The programs that take a block of steps by Chen's identity, and give the outputs. Immutable. */
public final class ChenStep {
  public final RowLayout layout;
  public final RowProgram outputs;

  /** The place in the state of each integral that the outputs need. */
  public final int[] wanted;

  public final int states;
  public final int rows;

  public final ChenProgram steps;
  public final RowProgram mixing;
  public final ChenProgram mixSteps;

  public ChenStep(Expansion expansion, int letters, Channels channels, boolean folding) {
    Integrals integrals = expansion.integrals;
    TopDegreeSum fold = new TopDegreeSum(expansion, folding);
    wanted = fold.wanted;
    states = integrals.size() + fold.mixes.size();
    layout = new RowLayout(letters, wanted.length, channels);
    Horner horner = new Horner(fold.outputs, layout, true);
    outputs = horner.program;

    // A mix's integrand has a row, and so has each H(s, 1) that goes into one.
    int free = layout.firstScratch() + fold.mixes.size();
    int[] held = new int[integrals.size()];
    List<RowProgram.Assignment> sums = new ArrayList<>();
    int[] mixLetters = new int[fold.mixes.size()];
    for (int i = 0; i < mixLetters.length; i++) {
      mixLetters[i] = fold.mixes.get(i).letter();
      Sum sum = new Sum();
      for (TopDegreeSum.Part part : fold.mixes.get(i).parts()) {
        if (held[part.node()] == 0) {
          held[part.node()] = free++;
        }
        sum.plus(part.coefficient(), held[part.node()]);
      }
      sums.add(new RowProgram.Assignment(layout.firstScratch() + i, sum));
    }
    RowProgram.Builder builder = new RowProgram.Builder();
    builder.sums(sums);
    mixing = builder.build();
    mixSteps = ChenProgram.ofMixes(mixLetters, layout, integrals.size());
    steps = ChenProgram.of(integrals, layout, fold, held, free);
    rows = Math.max(horner.end, steps.end);
  }

  /** The multiply-adds of one step with its outputs. */
  public long multiplyAdds() {
    long count = 0;
    for (ChenProgram program : List.of(steps, mixSteps)) {
      for (int op = 0; op < program.code.length; op = ChenProgram.next(program.code, op)) {
        count += 1 + program.code[op + ChenProgram.HEIGHT];
      }
    }
    return count + mixing.multiplyAdds() + outputs.multiplyAdds();
  }
}
