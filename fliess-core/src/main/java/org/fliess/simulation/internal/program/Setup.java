package org.fliess.simulation.internal.program;

import java.util.ArrayList;
import java.util.List;
import org.fliess.model.internal.system.CompiledFormula;
import org.fliess.model.internal.system.Delay;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Implicit;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.jspecify.annotations.Nullable;

/**
 * What is to be simulated.
 *
 * @param formulas for each input, its formula, or null if each run supplies its values
 * @param inputDegree the degree in time of the supplied inputs between their breaks
 * @param varying the params and initial values that each run supplies
 * @param order the highest order of a Taylor step
 */
public record Setup(
    Equations model,
    List<@Nullable CompiledFormula> formulas,
    int inputDegree,
    boolean withStates,
    List<String> varying,
    Tangents tangents,
    int order) {

  /**
   * The derivatives of the states that are carried along. Each direction adds a copy of the states,
   * and of the outputs.
   */
  public enum Tangents {
    NONE,
    /** One direction for each varying value. */
    VARYING,
    /**
     * One for each state, one for a constant change of each input, and under linear hold one for a
     * change of each input along a ramp. That ramp is supplied as a further input.
     */
    SAMPLE
  }

  /**
   * The degree of the polynomials that stand for delayed values, and for inputs that are functions.
   */
  public static final int FITTED_DEGREE = 10;

  /**
   * The model's delays, and then their derivatives by direction. They are numbered as inputs are.
   */
  public int delayedChannels() {
    return model.delays().size() * (1 + directions());
  }

  /** Whether a delay is of an input that is a formula, so that no past need be kept for it. */
  public boolean isFormula(Delay delay) {
    Tape.Node signal = model.tape.get(delay.signal());
    return signal.op() == Op.INPUT && formulas.get(signal.a()) != null;
  }

  /** The model's states, and then the unknowns of its nonlinear equations. */
  public int states() {
    return model.rates().size() + model.implicit().stream().mapToInt(Implicit::size).sum();
  }

  public int directions() {
    return switch (tangents) {
      case NONE -> 0;
      case VARYING -> varying.size();
      case SAMPLE -> states() + formulas.size() * (1 + inputDegree);
    };
  }

  /** The supplied inputs. Input node i + d·channels is derivative d of channel i. */
  public int channels() {
    return formulas.size() + (tangents == Tangents.SAMPLE ? 1 : 0);
  }

  /** The names of the outputs, and then of the states if they are wanted. */
  public List<String> columnNames() {
    List<String> names = new ArrayList<>(model.outputNames());
    names.addAll(withStates ? model.stateNames() : List.of());
    return List.copyOf(names);
  }
}
