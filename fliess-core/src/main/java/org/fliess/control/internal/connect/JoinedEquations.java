package org.fliess.control.internal.connect;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fliess.InputException;
import org.fliess.algebra.Real;
import org.fliess.control.internal.connect.Wiring.Ports;
import org.fliess.model.internal.syntax.Declaration;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Expression;
import org.fliess.model.internal.syntax.Lexer;
import org.fliess.model.internal.syntax.ModelBuilder;
import org.fliess.model.internal.syntax.UpdateOrder;
import org.fliess.model.internal.syntax.Wires;
import org.fliess.model.internal.system.Equations;
import org.fliess.model.internal.tape.Span;

/**
 * Builds one model from two. Every formula stays as it is, but for names that clash. The result's
 * inputs keep their names first, then C's params and states, then D's.
 */
public final class JoinedEquations {
  /** One of the two models, with the names that its parts have in the result. */
  private static final class Part {
    final String letter;
    final Equations model;

    /** What each name in a formula becomes. */
    final Map<String, String> names = new HashMap<>();

    /** The name under which each output can be used. */
    final List<String> signals = new ArrayList<>();

    /** The lets that give the inputs their values. */
    final Map<String, Expression> feeds = new LinkedHashMap<>();

    /** For an input, the other part's output that drives it. */
    final Map<Integer, Integer> wired = new HashMap<>();

    Part(String letter, Equations model) {
      this.letter = letter;
      this.model = model;
    }

    List<Declaration> all(Role... roles) {
      return model.declarations.stream().filter(d -> List.of(roles).contains(d.role())).toList();
    }
  }

  private final Part c;
  private final Part d;
  private final Wiring wiring = new Wiring();
  private final Set<String> taken = new HashSet<>();

  /** The names in either model, which no invented name may take. */
  private final Set<String> written = new HashSet<>();

  private final List<String> notes = new ArrayList<>();
  private List<String> inputs = List.of();
  private String title = "";

  /** The formulas of the result's outputs, unless those are C's. */
  private final Map<String, Expression> outputs = new LinkedHashMap<>();

  public JoinedEquations(Equations first, Equations second) {
    c = new Part("C", first);
    d = new Part("D", second);
    for (Part part : List.of(c, d)) {
      Set<String> own = new HashSet<>();
      part.model.declarations.forEach(s -> own.add(s.name()));
      part.model.declarations.forEach(s -> s.formula().builtIn(own).forEach(taken::add));
      part.all(Role.EVERY, Role.FROM, Role.WHEN, Role.HISTORY)
          .forEach(s -> taken.add(s.role().keyword()));
      written.addAll(own);
    }
    for (String name : first.outputNames()) {
      if (taken.contains(name) && Lexer.WORDS.contains(name)) {
        throw new InputException(
            "C has an output named %s, and D uses that word. Rename the output.".formatted(name));
      }
    }
  }

  /** Both get the same inputs, and an operator joins their outputs. */
  public JoinedEquations parallel(String name, String operator) {
    title = "The " + name + " of the outputs of C and D, under the same inputs.";
    String rule = "A " + name + " needs the same number in both.";
    boolean shared = !c.model.inputNames().isEmpty() && !d.model.inputNames().isEmpty();
    List<Integer> in = shared ? wiring.match(inputsOf(c), inputsOf(d), rule) : List.of();
    List<Integer> out = wiring.match(outputsOf(c), outputsOf(d), rule);
    Part outer = c.model.inputNames().isEmpty() ? d : c;
    name(outer, false);
    expose(outer);
    for (int i = 0; i < in.size(); i++) {
      d.names.put(d.model.inputNames().get(in.get(i)), inputs.get(i));
    }
    for (int i = 0; i < out.size(); i++) {
      Expression other = Expression.name(d.signals.get(out.get(i)));
      outputs.put(
          c.model.outputNames().get(i), Expression.name(c.signals.get(i)).with(operator, other));
    }
    return this;
  }

  /** D's outputs are C's inputs. */
  public JoinedEquations cascade() {
    title = "A cascade: the outputs of D are the inputs of C.";
    List<Integer> order = wiring.match(inputsOf(c), outputsOf(d), Wiring.CASCADE);
    name(d, true);
    expose(d);
    for (int i = 0; i < order.size(); i++) {
      feed(c, i, d, order.get(i));
    }
    return this;
  }

  /** C's outputs are D's inputs, and D's outputs are added to C's inputs with a sign. */
  public JoinedEquations feedback(boolean negative) {
    title =
        "A loop: the outputs of C drive D, whose outputs are %s the inputs of C."
            .formatted(negative ? "subtracted from" : "added to");
    List<Integer> forth =
        d.model.inputNames().isEmpty()
            ? List.of()
            : wiring.match(outputsOf(c), inputsOf(d), Wiring.FORTH);
    List<Integer> back = wiring.match(inputsOf(c), outputsOf(d), Wiring.BACK);
    name(c, true);
    for (int i = 0; i < forth.size(); i++) {
      feed(d, forth.get(i), c, i);
    }
    for (int i = 0; i < back.size(); i++) {
      String net = invent(inputs.get(i) + "_net");
      c.names.put(c.model.inputNames().get(i), net);
      c.wired.put(i, back.get(i));
      Expression returned = Expression.name(d.signals.get(back.get(i)));
      c.feeds.put(net, Expression.name(inputs.get(i)).with(negative ? "-" : "+", returned));
    }
    return this;
  }

  /** Sentences on signals that were paired in spite of their names, and on what else changed. */
  public List<String> warnings() {
    List<String> all = new ArrayList<>(wiring.warnings());
    all.addAll(notes);
    return List.copyOf(all);
  }

  public Equations build() {
    ModelBuilder model = new ModelBuilder("the joined model");
    model.add(Role.HEADING, title);
    inputs.forEach(name -> model.add(Role.INPUT, name));
    model.startAt(startTime());
    write(c, model);
    write(d, model);
    outputs.forEach((name, formula) -> model.add(Role.OUTPUT, name, formula));
    writeHistories(c, d, model);
    writeHistories(d, c, model);
    writeUpdates(model);
    ModelBuilder solved = new ModelBuilder(model.source);
    solved.startAt(model.startTime());
    Wires.cutLoops(model.lines(), c.feeds.keySet()).forEach(solved::add);
    return Equations.of(solved);
  }

  private void write(Part part, ModelBuilder model) {
    model.add(Role.HEADING, part.letter + ": " + shortSource(part.model.source));
    part.feeds.forEach((name, formula) -> model.add(Role.LET, name, formula));
    int output = 0;
    for (Declaration s :
        part.all(
            Role.PARAM,
            Role.STATE,
            Role.UNKNOWN,
            Role.LET,
            Role.EQUATION,
            Role.CONSTRAINT,
            Role.OUTPUT)) {
      Expression formula = s.formula().renamed(part.names);
      String name =
          s.role() == Role.OUTPUT
              ? part.signals.get(output++)
              : part.names.getOrDefault(s.name(), "");
      boolean shown = part == c && outputs.isEmpty();
      if (s.role() != Role.OUTPUT || (shown && s.name().equals(name))) {
        model.add(s.role(), name, formula);
        if (s.role() != Role.EQUATION && !s.name().equals(name)) {
          model.add(Role.NOTE, s.name() + " in " + part.letter);
        }
      } else {
        if (!formula.is(name)) {
          model.add(Role.LET, name, formula);
        }
        if (shown) {
          model.add(Role.OUTPUT, s.name(), Expression.name(name));
        }
      }
    }
  }

  /** The past of an input that is wired is that of what drives it. */
  private void writeHistories(Part part, Part other, ModelBuilder model) {
    for (Declaration s : part.all(Role.HISTORY)) {
      int input = part.model.inputNames().indexOf(s.name());
      String name = part.names.getOrDefault(s.name(), "");
      if (part.wired.containsKey(input)) {
        notes.add(
            "the history of %s's input %s is left out. Its past is now that of what drives it."
                .formatted(part.letter, s.name()));
      } else if (input >= 0
          && other.names.containsValue(name)
          && other.wired.isEmpty()
          && part.wired.isEmpty()
          && !other.model.delays().isEmpty()) {
        throw s.span()
            .error(
                "both models share this input and use delays, so this history would act on both. Remove it, and add it to the result.");
      } else {
        model.add(Role.HISTORY, name, s.formula().renamed(part.names));
      }
    }
  }

  private void writeUpdates(ModelBuilder model) {
    List<Declaration> lines = new ArrayList<>(model.lines());
    Map<String, String> systems = new HashMap<>();
    for (Part part : List.of(c, d)) {
      for (Declaration s : part.all(Role.EVERY, Role.FROM, Role.WHEN, Role.ASSIGNMENT)) {
        String name = part.names.getOrDefault(s.name(), "");
        lines.add(new Declaration(s.role(), name, s.span(), s.formula().renamed(part.names)));
        systems.put(name, part.letter);
      }
    }
    UpdateOrder merged = new UpdateOrder(lines, state -> systems.getOrDefault(state, ""));
    Span stale = merged.stale(c.feeds.keySet());
    if (stale != null) {
      notes.add(
          stale.place()
              + ": this update reads, round the loop, a value from before its own tick. That way is delayed until the next one.");
    }
    if (!merged.ordered.isEmpty()) {
      model.add(Role.HEADING, "The updates, in the order in which the signals flow");
    }
    merged.ordered.forEach(model::add);
  }

  /** Names everything but the inputs that are wired. */
  private void name(Part outer, boolean showsC) {
    inputs = outer.model.inputNames().stream().map(name -> keep(name, true)).toList();
    for (Part part : List.of(c, d)) {
      for (Declaration s : part.all(Role.PARAM, Role.STATE, Role.UNKNOWN)) {
        String name = keep(s.name(), part == c);
        part.names.put(s.name(), name);
        if (!name.equals(s.name()) && s.role() == Role.PARAM) {
          notes.add(
              "the name %s is taken, so that param of %s is now called %s."
                  .formatted(s.name(), part.letter, name));
        }
      }
    }
    for (Part part : List.of(c, d)) {
      part.all(Role.LET).forEach(s -> part.names.put(s.name(), keep(s.name(), part == c)));
      for (Declaration s : part.all(Role.OUTPUT)) {
        String own = part.names.get(s.name());
        if (own != null && s.formula().is(s.name())) {
          part.signals.add(own);
        } else {
          String signal = keep(s.name(), part == c && showsC);
          part.signals.add(signal);
          // In a formula, an input, state, param or let hides an output of the same name.
          if (!part.model.inputNames().contains(s.name())) {
            part.names.putIfAbsent(s.name(), signal);
          }
        }
      }
    }
  }

  /** The inputs of this part are those of the result. */
  private void expose(Part part) {
    for (int i = 0; i < inputs.size(); i++) {
      part.names.put(part.model.inputNames().get(i), inputs.get(i));
    }
  }

  private void feed(Part to, int input, Part from, int output) {
    String name = to.model.inputNames().get(input);
    String signal = from.signals.get(output);
    to.wired.put(input, output);
    if (name.equals(from.model.outputNames().get(output))) {
      to.names.put(name, signal);
    } else {
      String kept = keep(name, false);
      to.names.put(name, kept);
      to.feeds.put(kept, Expression.name(signal));
    }
  }

  /** The name itself if it is free, and otherwise one like it. */
  private String keep(String name, boolean mayNameAnOutput) {
    boolean free = mayNameAnOutput || !c.model.outputNames().contains(name);
    return free && taken.add(name) ? name : invent(name);
  }

  private String invent(String stem) {
    written.addAll(taken);
    String name = ModelBuilder.freshName(stem, written);
    taken.add(name);
    return name;
  }

  private Real startTime() {
    if (c.model.usesTime()
        && d.model.usesTime()
        && c.model.startTime.compareTo(d.model.startTime) != 0) {
      throw new InputException(
          "both models use t, but C starts at t = %s and D at t = %s. Start them at the same time."
              .formatted(c.model.startTime, d.model.startTime));
    }
    return (c.model.usesTime() ? c : d).model.startTime;
  }

  /** A file's name without its folder, on one line. */
  private static String shortSource(String source) {
    String line = source.replaceAll("[\\p{Cc}\\u2028\\u2029]", " ");
    return line.startsWith("tf(") ? line : line.replaceFirst(".*[/\\\\]", "");
  }

  private static Ports inputsOf(Part part) {
    return new Ports(part.letter, "input", part.model.inputNames());
  }

  private static Ports outputsOf(Part part) {
    return new Ports(part.letter, "output", part.model.outputNames());
  }
}
