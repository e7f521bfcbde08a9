package org.fliess.model.internal.system;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.fliess.model.internal.syntax.ExpressionParser;
import org.fliess.model.internal.syntax.Translator;
import org.fliess.model.internal.tape.Breakpoints;
import org.fliess.model.internal.tape.Lookup;
import org.fliess.model.internal.tape.Tape;
import org.fliess.model.internal.tape.TimeFunction;

/** A formula in t on a tape of its own. Immutable. */
public final class CompiledFormula {
  public final Tape tape = new Tape();
  public final int root;
  public final String text;

  /** Those of its tables, by node. */
  public final Map<Integer, Lookup> lookups;

  private final TimeFunction function;
  private final int[] switches;

  /** Reads a formula in t. */
  public CompiledFormula(String text) {
    this.text = text.strip();
    Translator translator = new Translator(tape, Map.of(), List.of());
    root = translator.node(ExpressionParser.parse("formula", text, Set.of()));
    double[] constants = tape.constants();
    translator.tables.check(constants);
    lookups = translator.tables.lookups();
    function = new TimeFunction(tape, constants, root);
    switches =
        IntStream.range(0, tape.size())
            .filter(i -> tape.get(i).op().switches() && !tape.get(i).isConstant())
            .toArray();
  }

  /** The value at a time. */
  public double at(double t) {
    return function.at(t);
  }

  /** The jumps and kinks strictly between two times. */
  public double[] breakpoints(double from, double until) {
    return Breakpoints.find(tape, switches, from, until);
  }
}
