package org.fliess.model.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import java.util.function.Function;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.model.Model;
import org.fliess.model.internal.Declaration.Role;
import org.jspecify.annotations.Nullable;

/** A checked model z' = g0(z) + Σ gi(z) ui, y = h(z), as nodes of one tape. Immutable. */
public final class Equations {
  /** In place of a node: identically zero. */
  static final int ZERO = -1;

  private static volatile @Nullable Function<Model, Equations> access;

  final String source;
  final Tape tape = new Tape();
  final Real startTime;
  final int[] initial;
  final int[] rates;
  final int[] outputs;

  /** fields[letter][state]: the components of g0, g1, …. */
  final int[][] fields;

  private final List<Declaration> declarations;

  private Equations(String source, List<Declaration> declarations, Real startTime) {
    this.source = source;
    this.declarations = declarations;
    this.startTime = startTime;
    List<Declaration> states = all(declarations, Role.STATE);
    int letters = all(declarations, Role.INPUT).size() + 1;
    Limit.STATES.check(states.size(), source, "Use a smaller model.");
    Limit.LETTERS.check(letters, source, "Use fewer inputs.");
    Resolver resolver = new Resolver(tape, declarations);
    initial = new int[states.size()];
    rates = new int[states.size()];
    for (int i = 0; i < rates.length; i++) {
      initial[i] = resolver.node(states.get(i));
      rates[i] = resolver.node(resolver.equation(states.get(i)));
    }
    outputs = all(declarations, Role.OUTPUT).stream().mapToInt(resolver::node).toArray();
    if (outputs.length == 0) {
      throw new InputException(
          "%s has no output. Add a line such as: output y = %s"
              .formatted(source, states.isEmpty() ? "z" : states.get(0).name()));
    }
    fields = split(tape, rates, letters);
  }

  /** Reads and checks a model. */
  public static Equations parse(String text, String source) {
    Limit.MODEL_BYTES.check(text.length(), source, "Use a smaller model.");
    return new Equations(source, Declaration.parse(Span.Source.of(source, text, true)), Real.ZERO);
  }

  /** Called once by {@link Model}, which so keeps its equations out of its public methods. */
  public static void setAccess(Function<Model, Equations> reader) {
    access = reader;
  }

  static Equations of(Model model) {
    return Objects.requireNonNull(access).apply(model);
  }

  /** These equations with another formula for a param or an initial value. */
  public Equations with(String name, String formula) {
    String wanted = Lexer.normalized(name.strip());
    List<Declaration> changed = new ArrayList<>(declarations);
    List<String> settable = new ArrayList<>();
    for (int i = 0; i < changed.size(); i++) {
      Declaration d = changed.get(i);
      if (d.role() == Role.PARAM || d.role() == Role.STATE) {
        if (d.name().equals(wanted)) {
          Expression value = ExpressionParser.parse("the value for " + wanted, formula);
          changed.set(i, new Declaration(d.role(), wanted, d.span(), value));
          return new Equations(source, changed, startTime);
        }
        settable.add(d.name());
      }
    }
    throw new InputException(
        "%s has no param or state '%s'.%s These can be set: %s."
            .formatted(
                source,
                name,
                Span.suggestion(wanted, settable),
                settable.isEmpty() ? "none" : Span.list(settable)));
  }

  /** These equations from another initial time. */
  public Equations startingAt(Real time) {
    return usesTime() && !time.equals(startTime) ? new Equations(source, declarations, time) : this;
  }

  /** The initial time, if the equations use the time. */
  public OptionalDouble start() {
    return usesTime() ? OptionalDouble.of(startTime.doubleValue()) : OptionalDouble.empty();
  }

  /** The inputs, in the order declared. */
  public List<String> inputNames() {
    return names(Role.INPUT);
  }

  /** The declared states, in order. */
  public List<String> stateNames() {
    return names(Role.STATE);
  }

  /** The outputs, in the order declared. */
  public List<String> outputNames() {
    return names(Role.OUTPUT);
  }

  /** A sentence for each term that can switch from one smooth piece to another. */
  public List<String> switchWarnings() {
    boolean[] needed = tape.needed(rates, outputs);
    List<String> warnings = new ArrayList<>();
    Span last = null;
    for (int i = 0; i < needed.length && warnings.size() < 5; i++) {
      Tape.Node node = tape.get(i);
      if (needed[i] && node.op().switches() && !node.isConstant() && !node.span().equals(last)) {
        last = node.span();
        warnings.add(
            "%s: the series follows the piece of '%s' that holds at the start, and is right only"
                    .formatted(last.place(), last.excerpt())
                + " until that term switches.");
      }
    }
    return List.copyOf(warnings);
  }

  /** The model file. A start other than 0 is written by making the time a state. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner("\n", "", "\n");
    declarations.forEach(d -> text.add(d.toString()));
    if (!startTime.equals(Real.ZERO)) {
      text.add("state t = " + startTime).add("t' = 1");
    }
    return text.toString();
  }

  boolean usesTime() {
    return Arrays.stream(rates).anyMatch(node -> tape.get(node).uses(Op.TIME))
        || Arrays.stream(outputs).anyMatch(node -> tape.get(node).uses(Op.TIME));
  }

  private List<String> names(Role role) {
    return all(declarations, role).stream().map(Declaration::name).toList();
  }

  private static List<Declaration> all(List<Declaration> declarations, Role role) {
    return declarations.stream().filter(d -> d.role() == role).toList();
  }

  /** Takes g0, g1, … out of the right-hand sides, by the rules that keep a formula affine. */
  private static int[][] split(Tape tape, int[] rates, int letters) {
    boolean[] needed = tape.needed(rates);
    int[][] fields = new int[letters][rates.length];
    int[] part = new int[needed.length];
    for (int letter = 0; letter < letters; letter++) {
      for (int i = 0; i < part.length; i++) {
        if (needed[i] && tape.get(i).uses(Op.INPUT)) {
          part[i] = part(tape, tape.get(i), letter, part);
        } else {
          part[i] = letter == 0 ? i : ZERO;
        }
      }
      for (int state = 0; state < rates.length; state++) {
        fields[letter][state] = part[rates[state]];
      }
      Limit.TERMS.check(tape.size(), "this model", "Use a smaller one.");
    }
    return fields;
  }

  /** The factor of one letter in a node that depends on inputs, given those of earlier nodes. */
  private static int part(Tape tape, Tape.Node node, int letter, int[] part) {
    Op op = node.op();
    Span span = node.span();
    if (op == Op.INPUT) {
      return node.a() + 1 == letter ? tape.number(Real.ONE, span) : ZERO;
    }
    int a = part[node.a()];
    int b = part[node.b()];
    if (op == Op.ADD || op == Op.SUBTRACT) {
      if (a == ZERO && b != ZERO) {
        return op == Op.ADD ? b : tape.apply(Op.NEGATE, b, b, span);
      }
      return b == ZERO ? a : tape.apply(op, a, b, span);
    } else if (op == Op.NEGATE
        || ((op == Op.MULTIPLY || op == Op.DIVIDE) && !tape.get(node.b()).uses(Op.INPUT))) {
      return a == ZERO ? ZERO : tape.apply(op, a, node.b(), span);
    } else if (op == Op.MULTIPLY && !tape.get(node.a()).uses(Op.INPUT)) {
      return b == ZERO ? ZERO : tape.apply(op, node.a(), b, span);
    }
    throw span.error(
        "the term '%s' is not affine in the inputs. An input may only be multiplied by a formula"
                .formatted(span.excerpt())
            + " without inputs. Declare the nonlinear part as an input of its own.");
  }
}
