package org.fliess.simulation.internal.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fliess.algebra.Word;
import org.fliess.internal.Lazy;
import org.fliess.lyndon.LyndonWord;
import org.fliess.model.internal.tape.Op;
import org.fliess.model.internal.tape.Tape;
import org.fliess.simulation.internal.piece.Piece;
import org.fliess.simulation.internal.program.FlatProgram;
import org.fliess.simulation.internal.program.Setup;
import org.fliess.simulation.internal.recording.LoopGenerator.Shape;
import org.fliess.simulation.internal.recording.LoopGenerator.Term;
import org.jspecify.annotations.Nullable;

/**
 * A Chen-Fliess step of one depth: each state as a polynomial in the integrals of Lyndon words,
 * with a program for its coefficients at any point. Thread-safe.
 */
final class StepPlan {
  /** Past these a step is no cheaper than Taylor steps. */
  private static final int MOST_WORDS = 1200;

  private static final int MOST_INTEGRALS = 256;

  /** The degree to which the motion of a function's argument is bounded. */
  private static final int MOTION_DEGREE = 2;

  private static final Map<Piece, Map<Integer, Attempt>> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  private record Argument(Margin margin, int node) {}

  /** A plan, or the news that there is none of up to so many nodes. */
  private record Attempt(@Nullable StepPlan plan, int mostNodes) {}

  final int depth;

  /** The work of making it, in nodes. */
  final int size;

  /** The input of each letter after x0. */
  final int[] inputs;

  /** Works out all the coefficients. */
  final FlatProgram program;

  /** Its sums are what each state's series leaves out, and then the motion of each argument. */
  final Remainder remainder;

  /** The slot and the margin of each guard, and of each argument of a function. */
  final int[] arguments;

  final Margin[] margins;

  /** The columns of a table of integrals. */
  final int columns;

  /** The terms of all the states together, and those of the remainder. */
  final int terms;

  final int remainderTerms;

  /** The operations that take the integrals past one sample. */
  final int sampleWork;

  final Lazy<SampleLoops> loops;

  private StepPlan(
      Fields fields,
      int depth,
      boolean linear,
      List<Map<Word, Integer>> polynomials,
      List<Word> words,
      List<Argument> limited,
      List<SortedMap<Word, Integer>> sums) {
    this.depth = depth;
    size = fields.size;
    inputs = fields.inputs.stream().mapToInt(Integer::intValue).toArray();
    int[] roots =
        Stream.concat(
                Stream.concat(polynomials.stream(), sums.stream())
                    .flatMap(nodes -> nodes.values().stream()),
                limited.stream().map(Argument::node))
            .mapToInt(Integer::intValue)
            .sorted()
            .distinct()
            .toArray();
    program = FlatProgram.ofValues(fields.tape, roots, fields.states.length);
    int[] results = program.results;
    IntUnaryOperator slots = node -> results[Arrays.binarySearch(roots, node)];
    remainder = new Remainder(sums, slots);
    arguments = limited.stream().mapToInt(Argument::node).map(slots).toArray();
    margins = limited.stream().map(Argument::margin).toArray(Margin[]::new);
    columns = words.size();
    terms = polynomials.stream().mapToInt(Map::size).sum();
    remainderTerms = remainder.terms();
    Shape shape =
        new Shape(
            words,
            List.copyOf(fields.inputs),
            linear,
            polynomials.stream().map(polynomial -> terms(polynomial, words, slots)).toList());
    ChenUpdate update = new ChenUpdate(words, linear, fields.tape.get(roots[0]).span());
    sampleWork = update.nodes(0, columns);
    loops = new Lazy<>(() -> LoopGenerator.loops(shape, update));
  }

  /**
   * Null if the piece is not affine in its inputs, or its plan is too large. The answer does not
   * depend on what has been asked before.
   */
  static @Nullable StepPlan of(Piece piece, Setup setup, int depth, int mostNodes) {
    StepPlan plan =
        KNOWN
            .computeIfAbsent(piece, unused -> new ConcurrentHashMap<>())
            .compute(
                depth,
                (unused, last) ->
                    last != null && (last.plan != null || last.mostNodes >= mostNodes)
                        ? last
                        : new Attempt(make(piece, setup, depth, mostNodes), mostNodes))
            .plan;
    return plan != null && plan.size <= mostNodes ? plan : null;
  }

  private static @Nullable StepPlan make(Piece piece, Setup setup, int depth, int mostNodes) {
    Fields fields = Fields.of(piece, setup.channels());
    if (fields == null) {
      return null;
    }
    List<Argument> limited = arguments(fields);
    int[] moving = limited.stream().mapToInt(Argument::node).toArray();
    SortedMap<Word, int[]> motion = fields.series(moving, MOTION_DEGREE, mostNodes);
    SortedMap<Word, int[]> series = fields.series(fields.states, depth + 1, mostNodes);
    if (motion == null || series == null || series.size() > MOST_WORDS) {
      return null;
    }
    List<Map<Word, Integer>> polynomials = LyndonForm.of(fields, series, depth);
    if (polynomials == null) {
      return null;
    }
    SortedSet<Word> words = new TreeSet<>(List.of(Word.of(0)));
    for (Map<Word, Integer> polynomial : polynomials) {
      for (Word monomial : polynomial.keySet()) {
        for (LyndonWord factor : LyndonWord.factorize(monomial)) {
          Word word = factor.word();
          IntStream.range(0, word.length()).forEach(i -> words.add(word.subword(i, word.length())));
        }
      }
    }
    if (words.size() > MOST_INTEGRALS) {
      return null;
    }
    List<SortedMap<Word, Integer>> sums = sums(fields, series, depth + 1);
    sums.addAll(sums(fields, motion, 1));
    boolean linear = setup.inputDegree() > 0;
    return new StepPlan(fields, depth, linear, polynomials, List.copyOf(words), limited, sums);
  }

  private static List<Argument> arguments(Fields fields) {
    List<Argument> found = new ArrayList<>();
    Arrays.stream(fields.guards).forEach(guard -> found.add(new Argument(Margin.POSITIVE, guard)));
    int[] roots =
        Stream.concat(fields.components.stream(), Stream.of(fields.guards))
            .flatMapToInt(Arrays::stream)
            .toArray();
    for (Tape.Node node : fields.nodes(roots)) {
      Margin margin = Margin.of(node.op());
      int argument = node.op() == Op.DIVIDE ? node.b() : node.a();
      if (margin != null && !fields.tape.get(argument).isConstant()) {
        found.add(new Argument(margin, argument));
      }
    }
    return found.stream().distinct().toList();
  }

  /** For each root of a series, its nonzero terms from a degree on. */
  private static List<SortedMap<Word, Integer>> sums(
      Fields fields, SortedMap<Word, int[]> series, int lowest) {
    List<SortedMap<Word, Integer>> sums = new ArrayList<>();
    for (int i = 0; i < Objects.requireNonNull(series.get(Word.EMPTY)).length; i++) {
      SortedMap<Word, Integer> sum = new TreeMap<>();
      for (Map.Entry<Word, int[]> term : series.entrySet()) {
        if (term.getKey().length() >= lowest && !fields.isZero(term.getValue()[i])) {
          sum.put(term.getKey(), term.getValue()[i]);
        }
      }
      sums.add(sum);
    }
    return sums;
  }

  private static List<Term> terms(
      Map<Word, Integer> polynomial, List<Word> words, IntUnaryOperator slots) {
    List<Term> terms = new ArrayList<>();
    polynomial.forEach(
        (monomial, node) -> {
          Stream<Word> factors = LyndonWord.factorize(monomial).stream().map(LyndonWord::word);
          terms.add(
              new Term(slots.applyAsInt(node), factors.map(words::indexOf).sorted().toList()));
        });
    terms.sort(
        Comparator.comparing(
            term -> term.factors().stream().mapToInt(Integer::intValue).toArray(),
            Arrays::compare));
    return terms;
  }
}
