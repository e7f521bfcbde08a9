package org.fliess.lyndon;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fliess.InputException;
import org.fliess.algebra.RandomSeries;
import org.fliess.algebra.Word;
import org.junit.jupiter.api.Test;

class LyndonWordTest {
  static boolean byDefinition(Word word) {
    int n = word.length();
    return n > 0
        && IntStream.range(1, n)
            .mapToObj(i -> word.subword(i, n).concatenate(word.subword(0, i)))
            .allMatch(rotation -> Word.LEXICOGRAPHIC.compare(word, rotation) < 0);
  }

  @Test
  void listsAndNumbersTheWordsOfTheDefinition() {
    for (int[] size : new int[][] {{1, 4}, {2, 10}, {3, 6}, {5, 4}}) {
      List<Word> expected = new ArrayList<>();
      for (int length = 0; length <= size[1]; length++) {
        for (Word word : Word.all(size[0], length)) {
          assertThat(LyndonWord.isLyndon(word)).isEqualTo(byDefinition(word));
          if (byDefinition(word)) {
            assertThat(LyndonWord.of(word).index(size[0])).isEqualTo(expected.size());
            assertThat(LyndonWord.ofIndex(size[0], expected.size()).word()).isEqualTo(word);
            expected.add(word);
          }
        }
      }
      assertThat(LyndonWord.all(size[0], size[1])).map(LyndonWord::word).isEqualTo(expected);
    }
  }

  @Test
  void startsAsInThePaper() {
    assertThat(LyndonWord.all(2, 4))
        .map(lyndon -> lyndon.toString().replaceAll("[x ]", ""))
        .containsExactly("0", "1", "01", "001", "011", "0001", "0011", "0111");
    assertThat(LyndonWord.all(2, 0)).isEmpty();
  }

  @Property(seed = "1")
  void hugeIndicesComeBack(@ForAll long seed) {
    Random random = new Random(seed);
    int letters = 2 + random.nextInt(5);
    long index = random.nextLong(100_000_000_000_000_000L);
    assertThat(LyndonWord.of(LyndonWord.ofIndex(letters, index).word()).index(letters))
        .isEqualTo(index);
  }

  @Property(seed = "2")
  void factorsAreLyndonWordsThatDoNotIncrease(@ForAll long seed) {
    Word word = RandomSeries.word(new Random(seed), 3, 20);
    List<Word> factors = LyndonWord.factorize(word).stream().map(LyndonWord::word).toList();
    assertThat(factors)
        .allMatch(LyndonWordTest::byDefinition)
        .isSortedAccordingTo(Word.LEXICOGRAPHIC.reversed());
    assertThat(factors.stream().reduce(Word.EMPTY, Word::concatenate)).isEqualTo(word);
  }

  @Test
  void standardFactorizationTakesTheLongestLyndonSuffix() {
    for (LyndonWord lyndon : LyndonWord.all(3, 6).subList(3, 196)) {
      Word word = lyndon.word();
      int cut = 1;
      while (!byDefinition(word.subword(cut, word.length()))) {
        cut++;
      }
      assertThat(lyndon.standardFactorization())
          .map(LyndonWord::word)
          .containsExactly(word.subword(0, cut), word.subword(cut, word.length()));
    }
  }

  @Test
  void refusesWhatDoesNotExistOrFit() {
    assertThatThrownBy(() -> LyndonWord.of(Word.of(1, 0))).isInstanceOf(InputException.class);
    assertThatThrownBy(() -> LyndonWord.ofIndex(1, 1)).hasMessageContaining("l0 to l0");
    assertThatThrownBy(() -> LyndonWord.ofIndex(2, -1)).isInstanceOf(InputException.class);
    assertThatThrownBy(() -> LyndonWord.all(2, 60)).hasMessageContaining("length 23 or less");
    assertThatThrownBy(() -> LyndonWord.of(Word.of(2)).index(2)).hasMessageContaining("3 letters");
    assertThatThrownBy(() -> LyndonWord.of(Word.parse("x0^70 x1")).index(2))
        .isInstanceOf(ArithmeticException.class);
  }
}
