package org.fliess.simulation.internal.events;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.fliess.InputException;
import org.fliess.internal.numeric.Newton;
import org.fliess.model.internal.tape.Implicit;
import org.fliess.model.internal.tape.Span;
import org.fliess.simulation.internal.piece.RootProgram;
import org.fliess.simulation.internal.step.Failures;
import org.fliess.simulation.internal.step.ProgramArray;
import org.fliess.simulation.internal.step.RowWriter;
import org.fliess.simulation.internal.step.State;
import org.jspecify.annotations.Nullable;

/**
 * The unknowns of one run. Within a step they are states, whose rates keep their equations. Between
 * steps Newton's method puts them back on their roots, which may have jumped.
 */
public final class UnknownRoots {
  /** Past this many, the arrays of other pieces are forgotten. */
  private static final int MOST_REMEMBERED = 1024;

  private final State state;
  private final CurrentPiece current;
  private final IdentityHashMap<RootProgram, ProgramArray> arrays = new IdentityHashMap<>();

  /** The states at the last start of a step. */
  private final double[] trusted;

  public UnknownRoots(State state, CurrentPiece current) {
    this.state = state;
    this.current = current;
    trusted = new double[state.size()];
    trust();
  }

  public void trust() {
    state.copyTo(trusted);
  }

  /**
   * Writes the states with the roots of the equations as written, which may lie in other pieces.
   * With rows, the inputs are those of the next row, which may lie before a jump.
   */
  public void solveAsWritten(double[] states, @Nullable RowWriter rows) {
    state.copyTo(states);
    require(solve(current.problem().roots, states, rows));
  }

  /**
   * The same for the present piece, which knows the side of a jump on which the run stands. If that
   * has no root, the search starts again from the last step's, across all the pieces.
   */
  public void solveInPiece(double[] states) {
    Implicit folded = current.space().piece.folded;
    if (folded != null) {
      throw ended(folded);
    }
    state.copyTo(states);
    if (solve(current.space().piece.roots, states, null) != null) {
      for (RootProgram root : current.problem().roots) {
        Arrays.stream(root.states()).forEach(i -> states[i] = trusted[i]);
      }
      require(solve(current.problem().roots, states, null));
    }
  }

  /** The error for steps that have vanished at this term, if it is one of the equations. */
  public @Nullable InputException vanished(@Nullable Span term) {
    for (RootProgram root : current.problem().roots) {
      if (root.block().span().equals(term)) {
        return ended(root.block());
      }
    }
    return null;
  }

  private InputException ended(Implicit block) {
    return block.noRoot("beyond t = " + Failures.when(state.time()));
  }

  private void require(@Nullable RootProgram failed) {
    if (failed != null) {
      throw failed.block().noRoot("at t = " + Failures.when(state.time()));
    }
  }

  /** Gives the first block that has no root, or null. */
  private @Nullable RootProgram solve(
      List<RootProgram> roots, double[] z, @Nullable RowWriter rows) {
    if (arrays.size() > MOST_REMEMBERED) {
      arrays.clear();
    }
    for (RootProgram root : roots) {
      ProgramArray array =
          arrays.computeIfAbsent(root, r -> new ProgramArray(r.program(), state, current));
      root.program().setVariables(array.w, current);
      int[] own = root.states();
      int n = own.length;
      double[] x = Arrays.stream(own).mapToDouble(i -> z[i]).toArray();
      Newton.Residuals g =
          (point, values, slopes) -> {
            for (int k = 0; k < n; k++) {
              z[own[k]] = point[k];
            }
            array.load(z, 0);
            for (int[] input : array.program.inputs) {
              if (rows != null) {
                array.w[input[1]] =
                    state.drive().atRow(input[0], rows.times[rows.written()], rows.written());
              }
            }
            array.evaluate();
            for (int k = 0; k < n; k++) {
              values[k] = array.result(k);
              for (int j = 0; j < n; j++) {
                slopes[k][j] = array.result(n * (1 + k) + j);
              }
            }
          };
      if (!Newton.solve(g, x)) {
        return root;
      }
      g.at(x, new double[n], new double[n][n]);
      for (int d = 1; d * state.ownStates() < z.length; d++) {
        for (int k = 0; k < n; k++) {
          z[d * state.ownStates() + own[k]] = array.result(n * (1 + n + d) + k);
        }
      }
    }
    return null;
  }
}
