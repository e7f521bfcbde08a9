package org.fliess.model.internal.linear;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.fliess.InputException;
import org.fliess.model.internal.syntax.Declaration;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Expression;
import org.fliess.model.internal.syntax.ModelBuilder;
import org.fliess.model.internal.syntax.Names;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Span;

/**
 * A model with some signals wired differently. The states stay, and new inputs and outputs come
 * last.
 */
public final class Rewiring {
  private final Equations model;
  private final ModelBuilder builder;
  private final Set<String> taken = new HashSet<>();

  /** Each name that a formula can read, as itself. */
  private final Map<String, String> names = new HashMap<>();

  /** The params of a {@link #driven} model. */
  public record Driven(Equations equations, String amplitude, String frequency) {}

  private Rewiring(Equations model) {
    this.model = model;
    builder = new ModelBuilder(model.source);
    builder.startAt(model.startTime);
    model.declarations.forEach(d -> names.put(d.name(), d.name()));
    taken.addAll(names.keySet());
  }

  /** With a further output for each of some outputs, states, lets or inputs. */
  static Equations showing(Equations model, List<String> signals) {
    Rewiring wiring = new Rewiring(model);
    model.declarations.forEach(wiring.builder::add);
    for (String signal : signals) {
      Declaration d =
          wiring.find(
              signal, "output, state, let or input", Role.OUTPUT, Role.STATE, Role.LET, Role.INPUT);
      Expression shown = d.role() == Role.OUTPUT ? d.formula() : Expression.name(d.name());
      wiring.add(Role.OUTPUT, wiring.fresh("shown"), shown, d.span());
    }
    return Equations.of(wiring.builder);
  }

  /**
   * With the loop opened at a let or a state. What read that signal now reads a share of it, and
   * the rest of a new input. A new output shows the signal. A held state's own updates still read
   * it.
   */
  public static Equations opened(Equations model, String signal, double share) {
    Equations opened = opened(model, signal, share, true);
    // If only its own statements read the signal, the loop runs through their other assignments.
    return readsLastInput(opened) ? opened : opened(model, signal, share, false);
  }

  private static boolean readsLastInput(Equations model) {
    List<Integer> roots = new ArrayList<>(model.rates());
    model.updates().forEach(update -> roots.addAll(update.roots()));
    boolean[] needed = model.tape.needed(roots);
    int last = model.inputNames().size() - 1;
    return IntStream.range(0, needed.length)
        .filter(i -> needed[i])
        .mapToObj(model.tape::get)
        .map(
            node ->
                node.op() == Op.DELAYED
                    ? model.tape.get(model.delays().get(node.a()).signal())
                    : node)
        .anyMatch(node -> node.op() == Op.INPUT && node.a() == last);
  }

  private static Equations opened(
      Equations model, String signal, double share, boolean wholeUpdates) {
    Rewiring wiring = new Rewiring(model);
    Declaration cut =
        wiring.find(signal, "let, part's input or held state", Role.LET, Role.STATE, Role.OUTPUT);
    if (cut.role() == Role.STATE && !model.isHeld(model.stateNames().indexOf(cut.name()))) {
      throw cut.span()
          .error(
              "'%1$s' has an equation, so the loop cannot be opened at it. Add a line such as let measured = %1$s, use that in the controller, and open the loop there."
                  .formatted(cut.name()));
    }
    String input = wiring.fresh("injected");
    String seen = wiring.fresh("seen");
    wiring.addReading(cut, seen, wholeUpdates);
    Expression mixed =
        number(share)
            .with("*", Expression.name(cut.name()))
            .with("+", number(1 - share).with("*", Expression.name(input)));
    wiring.add(Role.INPUT, input, Expression.name(input), cut.span());
    wiring.add(Role.LET, seen, mixed, cut.span());
    wiring.add(Role.OUTPUT, wiring.fresh("returned"), Expression.name(cut.name()), cut.span());
    return Equations.of(wiring.builder);
  }

  /** Without inputs: each is held at a value, and one has amplitude·sin(frequency·t) added. */
  public static Driven driven(Equations model, double[] u, int input) {
    Rewiring wiring = new Rewiring(model);
    String amplitude = wiring.fresh("amplitude");
    String frequency = wiring.fresh("frequency");
    List<String> inputs = model.inputNames();
    Expression angle = Expression.name(frequency).with("*", Expression.name("t"));
    Expression wave = Expression.name(amplitude).with("*", Expression.call("sin", angle));
    for (Declaration d : model.declarations) {
      if (d.role() == Role.INPUT) {
        int k = inputs.indexOf(d.name());
        wiring.add(
            Role.LET, d.name(), k == input ? number(u[k]).with("+", wave) : number(u[k]), d.span());
      } else if (d.role() != Role.HISTORY) {
        wiring.builder.add(d);
      }
    }
    Span place = model.declarations.get(0).span();
    wiring.add(Role.PARAM, amplitude, number(1), place);
    wiring.add(Role.PARAM, frequency, number(1), place);
    return new Driven(Equations.of(wiring.builder), amplitude, frequency);
  }

  /**
   * Adds the statements, reading another name for a signal. Its own updates get copies of the lets.
   */
  private void addReading(Declaration cut, String seen, boolean wholeUpdates) {
    Map<String, String> outside = new HashMap<>(names);
    outside.put(cut.name(), seen);
    Set<Declaration> own = new HashSet<>();
    for (List<Declaration> update : Declaration.updates(model.declarations)) {
      if (update.stream().anyMatch(d -> d.name().equals(cut.name()))) {
        update.stream().filter(d -> wholeUpdates || d.name().equals(cut.name())).forEach(own::add);
      }
    }
    List<Declaration> lets = new ArrayList<>(own.isEmpty() ? List.of() : lets());
    Map<String, String> inside = new HashMap<>(names);
    lets.forEach(d -> inside.put(d.name(), fresh("own")));
    for (Declaration d : model.declarations) {
      boolean kept =
          d.role() == Role.INPUT || (d.role() == Role.OUTPUT && d.formula().is(d.name()));
      Expression formula =
          kept ? d.formula() : d.formula().renamed(own.contains(d) ? inside : outside);
      builder.add(new Declaration(d.role(), d.name(), d.span(), formula));
    }
    for (Declaration d : lets) {
      String name = inside.getOrDefault(d.name(), "");
      builder.add(new Declaration(Role.LET, name, d.span(), d.formula().renamed(inside)));
    }
  }

  /** The lets, and the outputs that can be used like them. */
  private List<Declaration> lets() {
    Set<String> others = new HashSet<>();
    model.declarations.stream()
        .filter(d -> d.role() != Role.OUTPUT)
        .forEach(d -> others.add(d.name()));
    return model.declarations.stream()
        .filter(
            d -> d.role() == Role.LET || (d.role() == Role.OUTPUT && !others.contains(d.name())))
        .toList();
  }

  /** The declaration of a name, in the first of some roles that has it. */
  private Declaration find(String name, String kinds, Role... roles) {
    String wanted = Names.typed(name);
    Set<String> known = new LinkedHashSet<>();
    for (Role role : roles) {
      for (Declaration d : model.declarations) {
        if (d.role() == role && d.name().equals(wanted)) {
          return d;
        } else if (d.role() == role) {
          known.add(d.name());
        }
      }
    }
    throw new InputException(
        "%s has no %s '%s'.%s Choose among: %s."
            .formatted(
                model.source,
                kinds,
                name,
                Span.suggestion(wanted, known),
                Span.list(List.copyOf(known))));
  }

  private void add(Role role, String name, Expression formula, Span place) {
    builder.add(new Declaration(role, name, place, formula.at(place)));
  }

  private String fresh(String stem) {
    return ModelBuilder.freshName(stem, taken);
  }

  private static Expression number(double value) {
    return Expression.number(Double.toString(value));
  }
}
