package org.fliess.control.internal.invert;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Expression;
import org.fliess.model.internal.syntax.Functions;
import org.fliess.model.internal.syntax.ModelBuilder;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;

/** Declares a model from nodes of a tape, which keep their places for messages. */
public final class TapeStatements {
  private static final Map<Op, String> OPERATORS =
      Map.of(Op.ADD, "+", Op.SUBTRACT, "-", Op.MULTIPLY, "*", Op.DIVIDE, "/", Op.POWER, "^");

  private final List<String> states;
  private final List<String> inputs;
  private final List<String> lets;
  private final Set<String> taken = new HashSet<>();
  private final Tape tape;

  /** A state is renamed only if it has the name of the time or of a function. */
  public TapeStatements(Tape tape, List<String> stateNames, List<String> inputNames) {
    this.tape = tape;
    states =
        stateNames.stream()
            .map(name -> ModelBuilder.freshName(Functions.exists(name) ? name + "_1" : name, taken))
            .toList();
    inputs = inputNames.stream().map(name -> ModelBuilder.freshName(name + "_in", taken)).toList();
    lets =
        IntStream.range(0, tape.size())
            .mapToObj(i -> ModelBuilder.freshName("v" + i, taken))
            .toList();
  }

  public void addTo(ModelBuilder model, int[] initial, int[] rates, int[] outputs) {
    inputs.forEach(name -> model.add(Role.INPUT, name));
    boolean[] needed = tape.needed(initial, rates, outputs);
    for (int i = 0; i < needed.length; i++) {
      if (needed[i]) {
        model.add(Role.LET, lets.get(i), formula(tape.get(i)).at(tape.get(i).span()));
      }
    }
    IntFunction<Expression> value = node -> let(node).at(tape.get(node).span());
    for (int i = 0; i < rates.length; i++) {
      model.add(Role.STATE, states.get(i), value.apply(initial[i]));
      model.add(Role.EQUATION, states.get(i), value.apply(rates[i]));
    }
    for (int i = 0; i < outputs.length; i++) {
      model.add(Role.OUTPUT, ModelBuilder.freshName("y" + i, taken), value.apply(outputs[i]));
    }
  }

  private Expression formula(Tape.Node node) {
    Op op = node.op();
    Expression[] arguments =
        IntStream.of(node.a(), node.b(), node.c())
            .limit(op.arity)
            .mapToObj(this::let)
            .toArray(Expression[]::new);
    return switch (op) {
      case NUMBER -> Expression.number(node.number());
      case TIME -> Expression.name("t");
      case STATE -> Expression.name(states.get(node.a()));
      case INPUT -> Expression.name(inputs.get(node.a()));
      case NEGATE -> arguments[0].negated();
      default ->
          OPERATORS.containsKey(op)
              ? arguments[0].with(OPERATORS.get(op), arguments[1])
              : Expression.call(op.name().toLowerCase(Locale.ROOT), arguments);
    };
  }

  private Expression let(int node) {
    return Expression.name(lets.get(node));
  }
}
