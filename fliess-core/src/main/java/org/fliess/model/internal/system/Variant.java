package org.fliess.model.internal.system;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fliess.internal.Lazy;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;

/**
 * Equations with other numbers for some params and initial values. A run can supply those to the
 * programs that it has for the original, so nothing need be checked or compiled again. Immutable.
 */
public final class Variant {
  private static final Pattern NUMBER =
      Pattern.compile("-?~?\\d{1,20}(\\.\\d{1,20})?([eE]-?\\d\\d?)?");

  public final Equations original;

  /** The text of each number, by name. */
  private final Map<String, String> numbers;

  private final Lazy<Equations> equations;

  private Variant(Equations original, Map<String, String> numbers) {
    this.original = original;
    this.numbers = numbers;
    equations = new Lazy<>(() -> numbers.isEmpty() ? original : original.with(numbers));
  }

  public static Variant of(Equations equations) {
    return new Variant(equations, Map.of());
  }

  /** The equations with the numbers written into them. */
  public Equations equations() {
    return equations.get();
  }

  public List<String> names() {
    return List.copyOf(numbers.keySet());
  }

  public double[] values() {
    return numbers.values().stream().mapToDouble(Variant::value).toArray();
  }

  /** With a formula for one more name. Anything but a plain number makes a new original. */
  public Variant with(String name, String formula) {
    // A zero removes terms, which then need have no value.
    if (!(NUMBER.matcher(formula).matches()
        && value(formula) != 0
        && original.memo(Plain.class, Plain::new).names.contains(name))) {
      return of(equations().with(name, formula));
    }
    Map<String, String> all = new LinkedHashMap<>(numbers);
    all.put(name, formula);
    return new Variant(original, all);
  }

  private static double value(String number) {
    return Double.parseDouble(number.replace("~", ""));
  }

  /**
   * The names whose values decide nothing but arithmetic: no check of the model, no form of a
   * power, and no place at which a rate jumps. Switches are told to be the same by their numbers.
   */
  private static final class Plain {
    final Set<String> names = new HashSet<>();

    Plain(Equations model) {
      Tape tape = model.tape;

      List<Integer> deciding = new ArrayList<>();
      for (Update update : model.updates()) {
        deciding.addAll(List.of(update.period(), update.first(), update.condition()));
      }
      model.delays().forEach(delay -> deciding.add(delay.lag()));
      boolean[] moves = tape.needed(model.rates());
      for (int i = 0; i < moves.length; i++) {
        Tape.Node node = tape.get(i);
        boolean kink = node.op() == Op.MIN || node.op() == Op.MAX;
        boolean root = node.op() == Op.SQRT && !node.isConstant();
        if (node.op() == Op.IF || (moves[i] && !kink && (root || node.op().switches()))) {
          deciding.add(i);
        } else if (node.op() == Op.POWER) {
          deciding.add(node.b());
        }
      }
      boolean[] decides = tape.needed(deciding);
      if (model.declarations.stream().noneMatch(d -> d.role() == Role.UNKNOWN)) {
        Stream.concat(model.values(Role.PARAM).keySet().stream(), model.stateNames().stream())
            .filter(name -> model.isSettable(name) && !decides[model.paramNode(name)])
            .forEach(names::add);
      }
    }
  }
}
