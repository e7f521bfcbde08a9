package org.fliess.model.internal.syntax;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Expression.Range;
import org.fliess.model.internal.syntax.Expression.Step;
import org.fliess.model.internal.syntax.Lexer.Kind;
import org.fliess.model.internal.syntax.Lexer.Token;
import org.fliess.model.internal.tape.Span;
import org.jspecify.annotations.Nullable;

/** Reads the statements of a model file into a builder, in the order written. */
public final class ModelParser {
  private static final List<String> KEYWORDS =
      List.of("input", "param", "state", "let", "output", "start", "unknown");
  private static final String DOT_ABOVE = "\u0307";

  /** A part's term is copied once more for each model around it, and so counts more. */
  private static final int PART_COST = 4;

  private final Lexer lexer;
  private final ModelBuilder model;
  private final Sources sources;
  private final List<Part> parts = new ArrayList<>();

  /** The lines of the statement that is being read. */
  private final List<Declaration> lines = new ArrayList<>();

  private boolean started;

  private ModelParser(Span.Source source, Sources sources) {
    this.sources = sources;
    lexer = new Lexer(source, DeclaredNames.in(source));
    model = new ModelBuilder(source.name());
  }

  /** The result holds the statements of the parts too, and the numbers of the data files. */
  public static ModelBuilder parse(String text, String source, Sources sources) {
    Limit.MODEL_BYTES.check(text.length(), source, "Use a smaller model.");
    ModelParser parser = new ModelParser(Span.Source.of(source, text, true), sources);
    while (parser.lexer.peek().kind() != Kind.END) {
      if (parser.lexer.peek().kind() == Kind.BREAK) {
        parser.lexer.next();
      } else {
        parser.statement();
      }
    }
    parser.parts.forEach(part -> part.requireFit(parser.lexer.declared, parser.model));
    return parser.model;
  }

  private void statement() {
    lines.clear();
    Consumer<List<Range>> part = ranges -> {};
    if (lexer.accept("history")) {
      list(Role.HISTORY);
    } else if (lexer.peek().is("every") || lexer.peek().is("when")) {
      update();
    } else {
      Token first = lexer.name("input, param, state, let, output, or an equation z' = ...");
      Role role = role(first.text());
      boolean named = lexer.peek().kind() == Kind.NAME;
      if (role != null && !lexer.peek().is("'") && !isEntry(first)) {
        list(role);
      } else if (first.text().equals("part") && named) {
        part = part();
      } else if (first.text().equals("with") && named) {
        list(Role.WITH);
      } else if (first.text().equals("equation") && !lexer.peek().is("'")) {
        constraint();
      } else {
        lines.add(equation(first));
      }
    }
    List<Range> ranges = ExpressionParser.ranges(lexer);
    if (lexer.peek().kind() != Kind.BREAK && lexer.peek().kind() != Kind.END) {
      throw ExpressionParser.leftOver(lexer);
    }
    part.accept(ranges);
    if (ranges.isEmpty()) {
      lines.forEach(model::add);
    } else if (!lines.isEmpty()) {
      model.add(new Statement(List.copyOf(lines), ranges));
    }
  }

  /** Whether a word such as states is the name of a list here. */
  private boolean isEntry(Token word) {
    return lexer.peek().is("[") && lexer.declared.contains(word.text());
  }

  private void add(Role role, Step name, Expression formula, List<String> parameters) {
    lines.add(new Declaration(role, name.text(), name.span(), formula, name.inner(), parameters));
  }

  /** Reads a part and its values. The result adds its statements, once their ranges are known. */
  private Consumer<List<Range>> part() {
    Step name = name("a name");
    ModelBuilder inner;
    if (!lexer.accept("=")) {
      inner = fetch(name.span(), () -> sources.given(Names.stem(name.text())));
    } else if (lexer.peek().kind() == Kind.PATH) {
      Token path = lexer.next();
      inner = fetch(path.span(), () -> sources.model(path.text()));
    } else if (lexer.acceptWord("tf") && lexer.peek().is("(")) {
      Span opening = lexer.next().span();
      for (int depth = 1; depth > 0; lexer.next()) {
        if (lexer.peek().kind() == Kind.BREAK || lexer.peek().kind() == Kind.END) {
          throw opening.error("this bracket is never closed. Add ')'.");
        }
        depth += lexer.peek().is("(") ? 1 : lexer.peek().is(")") ? -1 : 0;
      }
      int start = opening.end();
      int end = lexer.previous().span().start();
      Span text = new Span(opening.source(), start, end);
      inner = fetch(text, () -> sources.transferFunction(text.text()));
    } else {
      throw lexer.expected("a file's name in double quotes, or tf(...),");
    }
    if (lexer.acceptWord("with")) {
      list(Role.WITH);
      lines.replaceAll(
          d ->
              new Declaration(
                  Role.WITH,
                  name.text() + "." + d.name(),
                  d.span(),
                  d.formula(),
                  Stream.concat(name.inner().stream(), d.indices().stream()).toList(),
                  List.of()));
    }
    return ranges -> {
      Limit.EXPANSION.check(
          PART_COST * ((double) model.size() + inner.size()),
          name.span().place() + ": with this part, the model",
          "Use fewer parts.");
      Part part = new Part(name, ranges, inner);
      parts.add(part);
      part.statements.forEach(model::add);
    };
  }

  /** An error in what a line names gets that line's place, unless it has one of its own. */
  private <T> T fetch(Span place, Supplier<T> source) {
    model.noteImport();
    try {
      return source.get();
    } catch (InputException e) {
      String message = String.valueOf(e.getMessage());
      throw message.contains("\n")
          ? new InputException(message + "\nThis is read for " + place.place() + ".", e)
          : place.error(message);
    }
  }

  /** What follows {@code param a, b from}. */
  private void columns(List<Step> names) {
    if (lexer.peek().kind() != Kind.PATH) {
      throw lexer.expected("a file's name in double quotes");
    }
    Token path = lexer.next();
    Map<String, double[]> columns = new LinkedHashMap<>();
    fetch(path.span(), () -> sources.columns(path.text()))
        .forEach(
            (heading, values) ->
                columns.put(ModelBuilder.freshName(heading, new HashSet<>()), values));
    for (Step name : names) {
      double[] values = columns.get(name.text());
      if (values == null) {
        throw name.span()
            .error(
                "%s has no column '%s'. Use one of its headings: %s."
                    .formatted(path.text(), name.text(), Span.list(List.copyOf(columns.keySet()))));
      } else if (values.length == 0 || !Arrays.stream(values).allMatch(Double::isFinite)) {
        throw name.span()
            .error(
                "in %s, this column has a gap. Give a number in each row.".formatted(path.text()));
      }
      add(Role.PARAM, name, Expression.list(values).at(name.span()), List.of());
    }
  }

  private void constraint() {
    Expression left = ExpressionParser.parse(lexer);
    lexer.require("=");
    Expression right = ExpressionParser.parse(lexer);
    Span span = left.span().to(right.span());
    lines.add(new Declaration(Role.CONSTRAINT, "", span, left.equalTo(right, span)));
  }

  private void update() {
    boolean ticks = lexer.peek().is("every");
    clause(ticks ? Role.EVERY : Role.WHEN);
    if (ticks && lexer.peek().is("from")) {
      clause(Role.FROM);
    }
    if (lexer.peek().is("=") && !ticks) {
      throw ExpressionParser.leftOver(lexer);
    }
    lexer.require(":");
    do {
      if (lexer.peek().text().equals("\n")) {
        lexer.next();
      }
      Step state = name("the name of a state");
      lexer.require("=");
      add(Role.ASSIGNMENT, state, ExpressionParser.parse(lexer), List.of());
    } while (lexer.accept(","));
  }

  private void clause(Role role) {
    Span keyword = lexer.next().span();
    Expression formula = ExpressionParser.parse(lexer);
    lines.add(new Declaration(role, "", keyword.to(formula.span()), formula));
  }

  private void start(Step name, Span time) {
    String remedy = "Give the start once, as a plain number: start t = 2.";
    if (started || !name.text().equals("t")) {
      throw name.span().error("only the time t has a start. " + remedy);
    }
    started = true;
    try {
      model.writeStart(Real.parse(time.text()));
    } catch (InputException e) {
      throw time.error("this is not a number. " + remedy);
    }
  }

  static @Nullable Role role(String word) {
    String lower = word.toLowerCase(Locale.ROOT);
    String singular = lower.endsWith("s") ? lower.substring(0, lower.length() - 1) : lower;
    String keyword = singular.equals("parameter") ? "param" : singular;
    return KEYWORDS.contains(keyword) ? Role.valueOf(keyword.toUpperCase(Locale.ROOT)) : null;
  }

  /** What follows a keyword: {@code u1, u2} or {@code a = 1, b = 2}. */
  private void list(Role role) {
    List<Step> columns = new ArrayList<>();
    while (true) {
      Step name = name("a name");
      List<String> parameters = role == Role.LET ? parameters() : List.of();
      skipTime();
      if (role == Role.PARAM && (lexer.peek().is(",") || lexer.peek().text().equals("from"))) {
        columns.add(name);
        if (lexer.accept(",")) {
          continue;
        }
        lexer.next();
        columns(columns);
        return;
      }
      Expression formula;
      if (!columns.isEmpty()) {
        throw noValue(role, columns.get(0));
      } else if (role != Role.INPUT && lexer.accept("=")) {
        formula = ExpressionParser.parse(lexer);
      } else if (role == Role.INPUT || role == Role.OUTPUT) {
        formula = new Expression(List.of(name), name.span());
      } else if (role == Role.UNKNOWN) {
        formula =
            Expression.number("0")
                .at(new Span(name.span().source(), name.span().end(), name.span().end()));
      } else {
        throw noValue(role, name);
      }
      if (role == Role.START) {
        start(name, formula.span());
      } else {
        add(parameters.isEmpty() ? role : Role.FUNCTION, name, formula, parameters);
      }
      if (role == Role.INPUT && lexer.peek().is("=")) {
        throw lexer.peek().span().error("an input gets its values when it is simulated, not here.");
      }
      if (lexer.accept(",")) {
        if (lexer.peek().kind() == Kind.NUMBER) {
          throw lexer.previous().span().error("found a decimal comma. Write a point, as in 0.5.");
        }
        if (lexer.peek().text().equals("\n")) {
          lexer.next();
        }
      } else if (role != Role.INPUT || lexer.peek().kind() != Kind.NAME) {
        return;
      }
    }
  }

  private static InputException noValue(Role role, Step name) {
    return name.span()
        .error(
            "'%1$s' has no %2$s. Write %3$s %1$s = ... to give it one."
                .formatted(
                    name.span().excerpt(),
                    role == Role.STATE ? "initial value" : "value",
                    role.keyword()));
  }

  /** Those of a function. A let with the one parameter t is no function. */
  private List<String> parameters() {
    List<String> names = new ArrayList<>();
    if (lexer.accept("(")) {
      do {
        Token name = lexer.name("the name of an argument");
        if (names.contains(name.text())) {
          throw name.span().error("two arguments have this name. Rename one.");
        }
        names.add(name.text());
      } while (lexer.accept(","));
      lexer.require(")");
    }
    return names.equals(List.of("t")) ? List.of() : names;
  }

  /**
   * Reads {@code z' =}, {@code dz/dt =}, {@code d(z)/dt =}, {@code d/dt z =} or {@code ż =}, or the
   * wire {@code part.input =}.
   */
  private Declaration equation(Token first) {
    Step name = ExpressionParser.name(lexer);
    String word = first.text();
    String decomposed = Normalizer.normalize(word, Normalizer.Form.NFD);
    String state = name.text();
    Role role = Role.EQUATION;
    if (lexer.accept("'")) {
      state = name.text();
    } else if (decomposed.endsWith(DOT_ABOVE)) {
      state =
          Lexer.normalized(decomposed.substring(0, decomposed.length() - 1))
              + state.substring(word.length());
    } else if (state.contains(".") && lexer.peek().is("=")) {
      role = Role.WIRE;
    } else if (state.equals("d") && lexer.peek().is("/")) {
      overTime(first);
      name = bracketedName();
      state = name.text();
    } else if (state.equals("d") && !lexer.peek().is("=")) {
      name = bracketedName();
      state = name.text();
      overTime(first);
    } else if (word.startsWith("d")
        && !word.equals("d")
        && (lexer.peek().is("/") || lexer.peek().is("("))) {
      state = state.substring(1);
      skipTime();
      overTime(first);
    } else {
      List<String> known =
          Stream.concat(
                  KEYWORDS.stream(), Stream.of("every", "when", "history", "part", "equation"))
              .toList();
      String hint = lexer.peek().is("=") ? "" : Span.suggestion(word, known);
      hint = known.contains(word) ? " This model declares it as a name; rename that." : hint;
      throw first
          .span()
          .error(
              "a line cannot start with '%s'.%s Start with input, param, state, let or output,"
                      .formatted(first.span().excerpt(), hint)
                  + " or write an equation as z' = ...");
    }
    Span span = first.span().to(lexer.previous().span());
    if (lexer.peek().is("'")) {
      throw span.error(
          "only first derivatives are allowed. Add a state v, and write %s' = v and v' = ..."
              .formatted(state));
    }
    skipTime();
    lexer.require("=");
    return new Declaration(
        role, state, span, ExpressionParser.parse(lexer), name.inner(), List.of());
  }

  private void overTime(Token first) {
    if (!lexer.accept("/") || !lexer.next().text().equals("dt")) {
      throw first.span().error("this is not a derivative in time. Write z' = ... or dz/dt = ...");
    }
  }

  private Step bracketedName() {
    boolean bracket = lexer.accept("(");
    Step name = name("the name of a state");
    skipTime();
    if (bracket) {
      lexer.require(")");
    }
    return name;
  }

  /** Passes over the {@code (t)} of {@code z(t)}. */
  private void skipTime() {
    if (lexer.peek().is("(")) {
      Span bracket = lexer.next().span();
      if (!lexer.next().text().equals("t") || !lexer.accept(")")) {
        throw bracket.error("a name takes no argument here. Write the name alone.");
      }
    }
  }

  private Step name(String what) {
    lexer.name(what);
    return ExpressionParser.name(lexer);
  }
}
