package org.fliess.cli.internal.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fliess.algebra.Real;
import org.fliess.algebra.Series;
import org.fliess.algebra.Word;
import org.fliess.algebra.internal.SeriesPrinter;
import org.fliess.analysis.SymbolicSeries;
import org.fliess.io.SeriesFile;
import org.fliess.io.internal.Escape;
import org.fliess.lyndon.LieSeries;
import org.fliess.lyndon.LyndonSeries;
import org.fliess.lyndon.internal.Brackets;
import org.fliess.model.Model;

/** Writes a series in any {@link Format}. */
public final class SeriesText {
  private static final int TEXT_WIDTH = 96;

  /** Characters of LaTeX source that fill about one line of a page. */
  private static final int LATEX_WIDTH = 150;

  private SeriesText() {}

  /** JSON is the saved series, which lists words whatever the basis. */
  public static void write(Series series, Basis basis, Format format, OutputStream out)
      throws IOException {
    switch (format) {
      case TEXT -> out.write(text(series, basis).getBytes(UTF_8));
      case CSV -> table(series, basis).write(format, out);
      case JSON -> out.write(SeriesFile.toJson(series).getBytes(UTF_8));
      case LATEX -> out.write(latex(series, basis).getBytes(UTF_8));
    }
  }

  /** A line for each term, or a row of a table. */
  public static void write(
      SymbolicSeries series, Model model, Basis basis, Format format, OutputStream out)
      throws IOException {
    int letters = model.inputs() + 1;
    List<SortedMap<Word, String>> outputs =
        IntStream.range(0, model.outputs())
            .mapToObj(format == Format.LATEX ? series::latexTerms : series::terms)
            .toList();
    if (format == Format.CSV || format == Format.JSON) {
      table(outputs, model.outputNames(), "0", word -> term(word, basis, letters))
          .write(format, out);
      return;
    }
    boolean latex = format == Format.LATEX;
    StringJoiner lines =
        latex
            ? new StringJoiner(" \\\\\n", "\\begin{align*}\n", "\n\\end{align*}\n")
            : new StringJoiner("\n", "", "\n");
    for (int i = 0; i < outputs.size(); i++) {
      String name = model.outputNames().get(i);
      for (Map.Entry<Word, String> entry :
          (outputs.get(i).isEmpty() ? Map.of(Word.EMPTY, "0") : outputs.get(i)).entrySet()) {
        String term = term(entry.getKey(), basis, letters).toString();
        lines.add(
            latex
                ? "(\\textit{%s}, %s) ={}& %s"
                    .formatted(Escape.latex(name), lowered(term), entry.getValue())
                : wrapped(
                    "(%s, %s) = %s".formatted(name, term, entry.getValue()), TEXT_WIDTH, "\n   "));
      }
    }
    out.write(lines.toString().getBytes(UTF_8));
  }

  private static String lowered(String term) {
    return term.replaceAll("([xl])([0-9]+)", "$1_{$2}");
  }

  /** {@code y1 = …; y2 = …} over several lines, which can be typed back as a system. */
  public static String text(Series series, Basis basis) {
    StringJoiner text = new StringJoiner(";\n", "", "\n");
    for (int i = 0; i < series.outputs(); i++) {
      String sum = sum(series.output(i), basis, false);
      text.add(wrapped(series.outputNames().get(i) + " = " + sum, TEXT_WIDTH, "\n   "));
    }
    return text.toString();
  }

  private static String latex(Series series, Basis basis) {
    StringJoiner lines = new StringJoiner(" \\\\\n", "\\begin{align*}\n", "\n\\end{align*}\n");
    for (int i = 0; i < series.outputs(); i++) {
      String sum = sum(series.output(i), basis, true);
      String name = Escape.latex(series.outputNames().get(i));
      lines.add("\\textit{" + name + "} ={}& " + wrapped(sum, LATEX_WIDTH, " \\\\\n  &"));
    }
    return lines.toString();
  }

  private static String sum(Series output, Basis basis, boolean latex) {
    return switch (basis) {
      case WORDS -> latex ? output.toLatex() : output.toString();
      case LYNDON -> latex ? LyndonSeries.of(output).toLatex() : LyndonSeries.of(output).toString();
      case LIE ->
          SeriesPrinter.sum(
              brackets(output),
              word -> latex ? lowered(Brackets.name(word)) : Brackets.name(word),
              latex,
              output.depth());
    };
  }

  private static SortedMap<Word, Real> brackets(Series output) {
    SortedMap<Word, Real> terms = new TreeMap<>();
    LieSeries.terms(output, 0).forEach((word, value) -> terms.put(word.word(), value));
    return terms;
  }

  /** A row for each term that some output has. */
  private static Table table(Series series, Basis basis) {
    List<SortedMap<Word, Real>> outputs = new ArrayList<>();
    for (int i = 0; i < series.outputs(); i++) {
      outputs.add(
          switch (basis) {
            case WORDS -> series.terms(i);
            case LYNDON -> LyndonSeries.of(series.output(i)).terms(0);
            case LIE -> brackets(series.output(i));
          });
    }
    return table(
        outputs, series.outputNames(), Real.ZERO, word -> term(word, basis, series.letters()));
  }

  private static <V> Table table(
      List<SortedMap<Word, V>> outputs, List<String> names, V zero, Function<Word, Object> term) {
    SortedSet<Word> support = new TreeSet<>();
    outputs.forEach(terms -> support.addAll(terms.keySet()));
    List<Word> words = List.copyOf(support);
    List<String> columns = new ArrayList<>(List.of("term"));
    columns.addAll(names);
    return Table.of(
        columns,
        words.size(),
        index -> {
          Word word = words.get(index);
          List<Object> row = new ArrayList<>();
          row.add(term.apply(word));
          outputs.forEach(terms -> row.add(terms.getOrDefault(word, zero)));
          return row;
        });
  }

  /** What a word stands for in a basis. */
  private static Object term(Word word, Basis basis, int letters) {
    return switch (basis) {
      case WORDS -> word;
      case LYNDON -> LyndonSeries.monomial(word, letters);
      case LIE -> Brackets.name(word);
    };
  }

  /** Breaks a sum before its signs. */
  private static String wrapped(String sum, int width, String lineBreak) {
    StringBuilder text = new StringBuilder();
    int used = 0;
    for (String term : sum.split("(?= [-+] )", -1)) {
      if (used > 0 && used + term.length() > width) {
        text.append(lineBreak);
        used = 0;
      }
      text.append(term);
      used += term.length();
    }
    return text.toString();
  }
}
