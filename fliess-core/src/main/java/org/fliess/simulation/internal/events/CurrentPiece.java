package org.fliess.simulation.internal.events;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import org.fliess.simulation.internal.piece.Guard;
import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.piece.Problem;
import org.fliess.simulation.internal.piece.Side;
import org.fliess.simulation.internal.piece.Surface;
import org.fliess.simulation.internal.program.Variables;
import org.fliess.simulation.internal.step.PieceArrays;
import org.fliess.simulation.internal.step.State;

/** The piece of the equations that holds for one run, with the arrays to work on it. */
public final class CurrentPiece implements Variables {
  /** Past this many, the arrays of other pieces are forgotten. */
  private static final int MOST_REMEMBERED = 256;

  private final State state;
  private final double[] varying;
  private final IdentityHashMap<Piece, PieceArrays> remembered = new IdentityHashMap<>();
  private final Map<Long, Mark> bySurface = new HashMap<>();
  private Problem problem;
  private Mode mode = Mode.OPEN;
  private PieceArrays space;

  /** The mark of each guard's surface. */
  private Mark[] marks = {};

  public CurrentPiece(Problem problem, State state, double[] varying) {
    this.problem = problem;
    this.state = state;
    this.varying = varying;
    space = arraysOf(mode);
  }

  public Problem problem() {
    return problem;
  }

  public PieceArrays space() {
    return space;
  }

  @Override
  public double param(int index) {
    return varying[index];
  }

  @Override
  public double level(long key) {
    return key == START ? state.origin() : mode.level(key);
  }

  /** Goes over to the equations without overflow. False if that has been done before. */
  public boolean rescale() {
    Problem before = problem;
    problem = problem.rescaled();
    enter(mode);
    return problem != before;
  }

  Guard[] guards() {
    return space.piece.guards;
  }

  Mode mode() {
    return mode;
  }

  Mark mark(Guard guard) {
    return marks[guard.index()];
  }

  Mark mark(Surface surface) {
    return bySurface.computeIfAbsent(surface.key(), key -> new Mark());
  }

  /** A surface that the last piece did not have gets the side that its value gives. */
  void enter(Mode next) {
    space = arraysOf(next);
    for (Mode wanted = next; space.piece.hasOpenSides; space = arraysOf(wanted)) {
      Map<Long, Side> sides = new HashMap<>(wanted.sides());
      double[] errors = space.errorsAtStart(false);
      for (Guard guard : guards()) {
        long key = guard.surface().key();
        if (!wanted.sides().containsKey(key) && guard.surface().kind() == Surface.Kind.SIGN) {
          sides.putIfAbsent(key, Side.ON);
          sides.computeIfPresent(
              key,
              (unused, side) ->
                  guard.value(space.probe.w) < -errors[guard.slot()] ? guard.target() : side);
        }
      }
      wanted = new Mode(sides, next.levels());
    }
  }

  /** The mode keeps only the sides that matter, so that equal pieces have equal modes. */
  private PieceArrays arraysOf(Mode wanted) {
    Piece piece = problem.piece(wanted.sides());
    mode = new Mode(piece.sides, wanted.levels());
    if (remembered.size() > MOST_REMEMBERED) {
      remembered.clear();
    }
    PieceArrays arrays = remembered.computeIfAbsent(piece, p -> new PieceArrays(p, state, this));
    if (!mode.levels().isEmpty()) {
      arrays.setVariables();
    }
    marks = new Mark[piece.guards.length];
    Arrays.setAll(marks, j -> mark(piece.guards[j].surface()));
    return arrays;
  }
}
