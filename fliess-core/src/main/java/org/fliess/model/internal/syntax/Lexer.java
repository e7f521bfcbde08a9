package org.fliess.model.internal.syntax;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fliess.InputException;
import org.fliess.model.internal.tape.Span;

/** Cuts text into tokens, one at a time, and gives pasted symbols their plain spelling. */
public final class Lexer {
  enum Kind {
    NUMBER,
    NAME,
    SYMBOL,
    /** The text between double quotes. */
    PATH,
    /** A raised whole number, as in z². */
    SUPERSCRIPT,
    /** The end of a statement: a semicolon, or a line's end that nothing continues. */
    BREAK,
    END
  }

  record Token(Kind kind, String text, Span span, boolean inBrackets) {
    boolean is(String symbol) {
      return kind == Kind.SYMBOL && text.equals(symbol);
    }
  }

  /** Each is a symbol, unless the model declares it as a name. */
  public static final Set<String> WORDS =
      Set.of("and", "or", "not", "every", "from", "when", "history", "for");

  private static final Pattern NUMBER =
      Pattern.compile("~?(?:[0-9]++\\.?[0-9]*+|\\.[0-9]++)(?:[eE][-+−–]?[0-9]++)?");
  private static final Pattern MODULE =
      Pattern.compile("(?:np|numpy|math|Math|sp|sympy)\\.(?=\\w)");
  private static final Pattern INPUTS = Pattern.compile("(?i)inputs?\\h");
  private static final Pattern FOR = Pattern.compile("for\\h");
  private static final String RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
  private static final String PASTED = "−–—‐‑×·⋅∗•÷∕⁄′’‘´＝";
  private static final String PLAIN = "-----*****///''''=";
  private static final String SYMBOLS = "+-*/^()[]{},=:'<>√";
  private static final String QUOTES = "\"“”";
  private static final String OPERATORS = "+-*/^";

  /** The names that the text's model declares. */
  final Set<String> declared;

  private final Span.Source source;
  private final String text;
  private final Matcher number;
  private int position;
  private int brackets;
  private boolean unfinished;

  /** Whether this is the left side of an implicit equation, whose = may come in a later line. */
  private boolean leftSide;

  private Token token;
  private Token previous;

  Lexer(Span.Source source, Set<String> declared) {
    this.declared = declared;
    this.source = source;
    this.text = source.text();
    this.number = NUMBER.matcher(text);
    this.previous = new Token(Kind.BREAK, "", new Span(source, 0, 0), false);
    this.token = previous;
    next();
  }

  /** The token that comes next. */
  Token peek() {
    return token;
  }

  /** The token last taken. */
  Token previous() {
    return previous;
  }

  /** Takes a token. */
  Token next() {
    previous = token;
    token = scan();
    leftSide =
        previous.kind == Kind.BREAK
            ? token.text.equals("equation")
            : leftSide && token.kind != Kind.BREAK && !token.is("=");
    return previous;
  }

  /** Takes the symbol if it comes next. */
  boolean accept(String symbol) {
    boolean found = token.is(symbol);
    if (found) {
      next();
    }
    return found;
  }

  /** Takes the word if it comes next, whether or not the model declares it. */
  boolean acceptWord(String word) {
    boolean found = token.kind != Kind.PATH && token.text.equals(word);
    if (found) {
      next();
    }
    return found;
  }

  void require(String symbol) {
    if (!accept(symbol)) {
      throw expected("'" + symbol + "'");
    }
  }

  /** Takes a name. */
  Token name(String what) {
    if (token.kind != Kind.NAME) {
      throw expected(what);
    }
    return next();
  }

  /** The error for a token that is not what is wanted here. */
  InputException expected(String what) {
    boolean ended = token.kind == Kind.END || token.text.equals("\n");
    String found = ended ? "the end" : "'" + token.span.excerpt() + "'";
    int end = previous.span.end();
    return (ended ? new Span(source, end, end) : token.span)
        .error("found " + found + "; write " + what + " there.");
  }

  /** The spelling under which a name is known: µ is μ, and z₁ is z1. */
  public static String normalized(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) > 127) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC);
      }
    }
    return name;
  }

  private Token scan() {
    int end = position;
    position = skip(position, token.kind == Kind.BREAK);
    int start = position;
    if (start == text.length()) {
      return make(Kind.END, "", start);
    }
    boolean newLine = false;
    for (int i = end; i < start; i++) {
      newLine |= text.charAt(i) == '\n';
    }
    if (newLine && source.hasLines() && token.kind != Kind.BREAK && !continues(start)) {
      brackets = 0;
      return new Token(Kind.BREAK, "\n", new Span(source, end, end), false);
    }
    int first = text.codePointAt(start);
    unfinished = false;
    if (number.region(start, text.length()).lookingAt()) {
      position = number.end();
      return make(Kind.NUMBER, number.group().replace('−', '-').replace('–', '-'), start);
    }
    if (Character.isLetter(first) || first == '_') {
      return word(start);
    }
    if (QUOTES.indexOf(first) >= 0 && source.hasLines()) {
      return path(start);
    }
    if (first == '.' && token.is("]") && start == end && startsName(start + 1)) {
      position++;
      return make(Kind.SYMBOL, ".", start);
    }
    if (RAISED.indexOf(first) >= 0) {
      StringBuilder digits = new StringBuilder();
      while (position < text.length() && RAISED.indexOf(text.charAt(position)) >= 0) {
        digits.append("0123456789-".charAt(RAISED.indexOf(text.charAt(position++))));
      }
      return make(Kind.SUPERSCRIPT, digits.toString(), start);
    }
    return symbol(start);
  }

  /** Passes over space, line ends and comments. */
  private int skip(int from, boolean betweenStatements) {
    int at = from;
    boolean fresh = betweenStatements && source.hasLines();
    while (at < text.length()) {
      char c = text.charAt(at);
      boolean dots = text.startsWith("...", at); // MATLAB's mark of a continued line.
      unfinished |= dots;
      if (c == '#' || dots || (fresh && (c == '%' || text.startsWith("//", at)))) {
        int feed = text.indexOf('\n', at);
        at = feed < 0 ? text.length() : feed;
      } else if (Character.isWhitespace(c)
          || Character.isSpaceChar(c)
          || Character.getType(c) == Character.FORMAT) {
        fresh |= c == '\n' && source.hasLines();
        at++;
      } else {
        break;
      }
    }
    return at;
  }

  /** Whether the line that starts here goes on with the formula above it. */
  private boolean continues(int start) {
    if (brackets == 0 && !unfinished && OPERATORS.indexOf(plain(start)) < 0) {
      return plain(start) == '='
          ? leftSide
          : !declared.contains("for") && FOR.matcher(text).region(start, text.length()).lookingAt();
    } else if (leftSide) {
      return true;
    }
    for (int i = start; i < text.length() && "\n#;,:".indexOf(text.charAt(i)) < 0; i++) {
      if (plain(i) == '=' && "<>=!".indexOf(plain(i - 1)) < 0 && plain(i + 1) != '=') {
        return false;
      }
    }
    return !INPUTS.matcher(text).region(start, text.length()).lookingAt();
  }

  private Token word(int start) {
    Matcher module = MODULE.matcher(text).region(start, text.length());
    int from =
        module.lookingAt() && !token.is(".") && !declared.contains(module.group())
            ? module.end()
            : start;
    position = from;
    while (position < text.length()
        && (isNamePart(text.codePointAt(position))
            || (text.charAt(position) == '.' && startsName(position + 1)))) {
      // The letter after π starts another name, as in sin(2πt).
      if (position == from + 1
          && text.charAt(from) == 'π'
          && Character.isLetter(text.codePointAt(position))
          && text.charAt(position) < 128) {
        break;
      }
      position += Character.charCount(text.codePointAt(position));
    }
    String name = normalized(text.substring(from, position));
    boolean keyword = WORDS.contains(name) && !declared.contains(name) && !token.is(".");
    unfinished = keyword && (name.equals("and") || name.equals("or"));
    return make(keyword ? Kind.SYMBOL : Kind.NAME, name, start);
  }

  private boolean startsName(int at) {
    return at < text.length() && (Character.isLetter(text.codePointAt(at)) || plain(at) == '_');
  }

  private Token path(int start) {
    do {
      if (plain(++position) == '\n') {
        throw new Span(source, start, start + 1).error("this quote is never closed. Add '\"'.");
      }
    } while (QUOTES.indexOf(text.charAt(position)) < 0);
    return make(Kind.PATH, text.substring(start + 1, position++), start);
  }

  private static boolean isNamePart(int c) {
    return Character.isLetterOrDigit(c)
        || c == '_'
        || (c >= '₀' && c <= '₉')
        || Character.getType(c) == Character.NON_SPACING_MARK;
  }

  private Token symbol(int start) {
    // MATLAB's elementwise operators are the ordinary ones here.
    if (plain(start) == '.' && "*/^".indexOf(plain(start + 1)) >= 0) {
      position++;
    }
    char c = plain(position++);
    String symbol = String.valueOf(c);
    if (c == ';') {
      brackets = 0;
      return make(Kind.BREAK, symbol, start);
    } else if (c == '/' && plain(position) == '/') {
      throw new Span(source, start, position + 1)
          .error("'//' has no meaning here. Start a comment with #, or write floor(a/b).");
    } else if (c == '*' && plain(position) == '*') {
      position++;
      symbol = "^";
    } else if ("<>=!".indexOf(c) >= 0 && plain(position) == '=') {
      position++;
      symbol += "=";
    } else if (c == '≤' || c == '≥' || c == '≠') {
      symbol = c == '≤' ? "<=" : c == '≥' ? ">=" : "!=";
    } else if (SYMBOLS.indexOf(c) < 0) {
      throw stray(start);
    }
    brackets += "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 && brackets > 0 ? -1 : 0;
    unfinished = c == ',' || (c == '=' && leftSide) || OPERATORS.indexOf(c) >= 0;
    return make(Kind.SYMBOL, symbol, start);
  }

  private InputException stray(int start) {
    int c = text.codePointAt(start);
    String remedy =
        switch (c) {
          case '%' -> "Write mod(a, b) for a remainder, and start a comment with #.";
          case '?' -> "Write a choice as if(t > 1, 2, 0).";
          case '&' -> "Write a condition as t > 1 and t < 3.";
          case '!' ->
              "There is no factorial. Write not for a negation, and start a comment with #.";
          case '|' -> "Write abs(x) for an absolute value, and or between conditions.";
          case '\\' -> "Write formulas in plain text, such as alpha*sin(z).";
          case 0, 0xFFFD -> "Save the file as plain text in UTF-8.";
          default -> "Remove it.";
        };
    String shown =
        c > ' ' && c < 127
            ? "'" + (char) c + "'"
            : String.format(Locale.ROOT, "the character U+%04X", c);
    return new Span(source, start, start + Character.charCount(c))
        .error(shown + " has no meaning here. " + remedy);
  }

  private char plain(int at) {
    char c = at < text.length() ? text.charAt(at) : '\n';
    int pasted = c < 128 ? -1 : PASTED.indexOf(c);
    return pasted < 0 ? c : PLAIN.charAt(pasted);
  }

  private Token make(Kind kind, String spelling, int start) {
    return new Token(kind, spelling, new Span(source, start, position), brackets > 0);
  }
}
