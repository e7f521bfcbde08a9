package org.fliess.model.internal.syntax;

import java.text.Normalizer;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.fliess.InputException;
import org.fliess.Limit;
import org.fliess.algebra.Real;
import org.fliess.model.internal.syntax.Declaration.Role;
import org.fliess.model.internal.syntax.Lexer.Kind;
import org.fliess.model.internal.syntax.Lexer.Token;
import org.fliess.model.internal.tape.Span;
import org.jspecify.annotations.Nullable;

/** Reads the statements of a model file into a builder, in the order written. */
public final class ModelParser {
  private static final List<String> KEYWORDS =
      List.of("input", "param", "state", "let", "output", "start");
  private static final String DOT_ABOVE = "\u0307";

  private final Lexer lexer;
  private final ModelBuilder model;
  private boolean started;

  private ModelParser(Span.Source source) {
    lexer = new Lexer(source, declaredNames(source));
    model = new ModelBuilder(source.name());
  }

  public static ModelBuilder parse(String text, String source) {
    Limit.MODEL_BYTES.check(text.length(), source, "Use a smaller model.");
    ModelParser parser = new ModelParser(Span.Source.of(source, text, true));
    while (parser.lexer.peek().kind() != Kind.END) {
      if (parser.lexer.peek().kind() == Kind.BREAK) {
        parser.lexer.next();
      } else {
        parser.statement();
      }
    }
    return parser.model;
  }

  /** A first pass, since what a word means depends on whether any line declares it. */
  private static Set<String> declaredNames(Span.Source source) {
    Set<String> names = new HashSet<>();
    Lexer lexer = new Lexer(source, Lexer.WORDS);
    Role role = null;
    boolean starts = true;
    boolean listed = false;
    while (lexer.peek().kind() != Kind.END) {
      Token token = lexer.next();
      if (token.kind() == Kind.BREAK) {
        starts = !listed;
      } else if (starts) {
        role = lexer.peek().is("'") ? null : role(token.text());
        listed = role != null;
        starts = false;
      } else {
        if (listed || role == Role.INPUT) {
          names.add(token.text());
        }
        listed = role != null && token.is(",") && !token.inBrackets();
      }
    }
    return names;
  }

  private void statement() {
    if (lexer.accept("history")) {
      list(Role.HISTORY);
    } else if (lexer.peek().is("every") || lexer.peek().is("when")) {
      update();
    } else {
      Token first = name("input, param, state, let, output, or an equation z' = ...");
      Role role = role(first.text());
      if (role != null && !lexer.peek().is("'")) {
        list(role);
      } else {
        model.add(equation(first));
      }
    }
    if (lexer.peek().kind() != Kind.BREAK && lexer.peek().kind() != Kind.END) {
      throw ExpressionParser.leftOver(lexer);
    }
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
    require(":");
    do {
      if (lexer.peek().text().equals("\n")) {
        lexer.next();
      }
      Token state = name("the name of a state");
      require("=");
      model.add(
          new Declaration(
              Role.ASSIGNMENT, state.text(), state.span(), ExpressionParser.parse(lexer)));
    } while (lexer.accept(","));
  }

  private void clause(Role role) {
    Span keyword = lexer.next().span();
    Expression formula = ExpressionParser.parse(lexer);
    model.add(new Declaration(role, "", keyword.to(formula.span()), formula));
  }

  private void start(Token name, Span time) {
    String remedy = "Give the start once, as a plain number: start t = 2.";
    if (started || !name.text().equals("t")) {
      throw name.span().error("only the time t has a start. " + remedy);
    }
    started = true;
    try {
      model.startAt(Real.parse(time.text()));
    } catch (InputException e) {
      throw time.error("this is not a number. " + remedy);
    }
  }

  private static @Nullable Role role(String word) {
    String lower = word.toLowerCase(Locale.ROOT);
    String singular = lower.endsWith("s") ? lower.substring(0, lower.length() - 1) : lower;
    String keyword = singular.equals("parameter") ? "param" : singular;
    return KEYWORDS.contains(keyword) ? Role.valueOf(keyword.toUpperCase(Locale.ROOT)) : null;
  }

  /** What follows a keyword: {@code u1, u2} or {@code a = 1, b = 2}. */
  private void list(Role role) {
    while (true) {
      Token name = name("a name");
      skipTime();
      Expression formula;
      if (role != Role.INPUT && lexer.accept("=")) {
        formula = ExpressionParser.parse(lexer);
      } else if (role == Role.INPUT || role == Role.OUTPUT) {
        formula = Expression.name(name.text()).at(name.span());
      } else {
        throw name.span()
            .error(
                "'%s' has no %s. Write %s %s = ... to give it one."
                    .formatted(
                        name.text(),
                        role == Role.STATE ? "initial value" : "value",
                        role.keyword(),
                        name.text()));
      }
      if (role == Role.START) {
        start(name, formula.span());
      } else {
        model.add(new Declaration(role, name.text(), name.span(), formula));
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

  /** Reads {@code z' =}, {@code dz/dt =}, {@code d(z)/dt =}, {@code d/dt z =} or {@code ż =}. */
  private Declaration equation(Token first) {
    String word = first.text();
    String decomposed = Normalizer.normalize(word, Normalizer.Form.NFD);
    String state;
    if (lexer.accept("'")) {
      state = word;
    } else if (decomposed.endsWith(DOT_ABOVE)) {
      state = Lexer.normalized(decomposed.substring(0, decomposed.length() - 1));
    } else if (word.equals("d") && lexer.peek().is("/")) {
      overTime(first);
      state = bracketedName();
    } else if (word.equals("d") && !lexer.peek().is("=")) {
      state = bracketedName();
      overTime(first);
    } else if (word.startsWith("d") && (lexer.peek().is("/") || lexer.peek().is("("))) {
      state = word.substring(1);
      skipTime();
      overTime(first);
    } else {
      List<String> known =
          Stream.concat(KEYWORDS.stream(), Stream.of("every", "when", "history")).toList();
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
    require("=");
    return new Declaration(Role.EQUATION, state, span, ExpressionParser.parse(lexer));
  }

  private void overTime(Token first) {
    if (!lexer.accept("/") || !lexer.next().text().equals("dt")) {
      throw first.span().error("this is not a derivative in time. Write z' = ... or dz/dt = ...");
    }
  }

  private String bracketedName() {
    boolean bracket = lexer.accept("(");
    String name = name("the name of a state").text();
    skipTime();
    if (bracket) {
      require(")");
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

  private void require(String symbol) {
    if (!lexer.accept(symbol)) {
      throw lexer.expected("'" + symbol + "'");
    }
  }

  private Token name(String what) {
    if (lexer.peek().kind() != Kind.NAME) {
      throw lexer.expected(what);
    }
    return lexer.next();
  }
}
