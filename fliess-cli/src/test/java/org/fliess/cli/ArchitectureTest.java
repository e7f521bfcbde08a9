package org.fliess.cli;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.fliess.internal.Facade;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /**
   * Each line is a package and its rooms, the subpackages of its {@code internal}. A package may
   * use only those above it, and a room only those to its left. The root, org.fliess, is "-".
   */
  private static final List<List<String>> ORDER =
      """
      - numeric
      algebra
      lyndon
      model tape syntax system transfer taylor linear rank
      evaluation value expansion program kernel generated run chen collocation plan ode
      simulation rewrite program piece step events loop stiff hop recording run figures sweep sensitivity trust python
      control connect invert track window identify calibrate polynomial equations reach
      analysis frequency structure
      io cell table array workbook format output json
      cli console chart option run paper command
      """
          .lines()
          .map(line -> List.of(line.split(" ")))
          .toList();

  private static final int MOST_FILES = 22;

  static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.fliess");

  @Test
  void everyPackageAndRoomHasAPlaceInTheOrder() {
    assertThat(CLASSES.stream().map(ArchitectureTest::layer)).contains("-", "algebra", "io", "cli");
    assertThat(
            CLASSES.stream()
                .filter(type -> rank(type) < 0 || (!room(type).isEmpty() && roomRank(type) < 1))
                .map(JavaClass::getPackageName)
                .distinct())
        .isEmpty();
  }

  @Test
  void packagesUseOnlyThoseAboveThem() {
    assertThat(uses((user, used) -> rank(used) > rank(user))).isEmpty();
  }

  @Test
  void roomsUseOnlyThoseBeforeThem() {
    assertThat(
            uses(
                (user, used) ->
                    rank(used) == rank(user)
                        && roomRank(user) > 0
                        && roomRank(used) > roomRank(user)))
        .isEmpty();
  }

  /** A public class may use a room and another room use it, so packages alone do not tell. */
  @Test
  void noCycleOfClassesLeavesItsPackage() {
    Map<JavaClass, Set<JavaClass>> graph = new HashMap<>();
    dependencies()
        .filter(use -> !holdsOnlyFacades(use.getTargetClass()))
        .forEach(
            use ->
                graph
                    .computeIfAbsent(outermost(use.getOriginClass()), type -> new HashSet<>())
                    .add(outermost(use.getTargetClass())));
    List<List<String>> cycles = new ArrayList<>();
    graph.forEach(
        (user, all) ->
            all.stream()
                .filter(used -> !used.getPackageName().equals(user.getPackageName()))
                .filter(used -> rank(used) == rank(user))
                .map(used -> path(graph, used, user))
                .filter(path -> !path.isEmpty())
                .forEach(cycles::add));
    assertThat(cycles).isEmpty();
  }

  @Test
  void everyPackageIsSmallAndDescribed() throws IOException {
    Map<Path, List<Path>> packages = new HashMap<>();
    for (String module : List.of("fliess-core", "fliess-io", "fliess-cli")) {
      try (Stream<Path> files = Files.walk(Run.ROOT.resolve(module + "/src/main/java"))) {
        packages.putAll(files.filter(Files::isRegularFile).collect(groupingBy(Path::getParent)));
      }
    }
    assertThat(packages.keySet().stream().filter(name -> packages.get(name).size() > MOST_FILES))
        .as("packages to split")
        .isEmpty();
    for (Path directory : packages.keySet()) {
      assertThat(Files.readString(directory.resolve("package-info.java")))
          .as("the description of %s", directory)
          .contains("/**", "@NullMarked");
    }
  }

  @Test
  void publicSignaturesHoldOnlyPublicTypesOfOursAndOfJava() {
    List<String> leaks = new ArrayList<>();
    for (JavaClass type : CLASSES) {
      if (isApi(type)) {
        check(
            type.getName(),
            Stream.concat(type.getSuperclass().stream(), type.getInterfaces().stream()),
            leaks);
        visible(type.getFields().stream())
            .forEach(field -> check(field.getFullName(), Stream.of(field.getType()), leaks));
        visible(type.getCodeUnits().stream())
            .forEach(
                unit ->
                    check(
                        unit.getFullName(),
                        Stream.concat(
                            unit.getParameterTypes().stream(), Stream.of(unit.getReturnType())),
                        leaks));
      }
    }
    assertThat(leaks).isEmpty();
  }

  @Test
  void noPartOfARunHasAPublicFieldThatChanges() {
    assertThat(
            CLASSES.stream()
                .filter(type -> layer(type).equals("simulation"))
                .flatMap(type -> visible(type.getFields().stream()))
                .filter(field -> !field.getModifiers().contains(JavaModifier.FINAL)))
        .isEmpty();
  }

  @Test
  void theCommandLineShowsOnlyMain() {
    assertThat(CLASSES.stream().filter(type -> layer(type).equals("cli") && isApi(type)))
        .extracting(JavaClass::getSimpleName)
        .containsExactly("Main");
  }

  private static void check(String place, Stream<JavaType> types, List<String> leaks) {
    types
        .flatMap(type -> type.getAllInvolvedRawTypes().stream())
        .filter(type -> !type.isPrimitive() && !type.getName().startsWith("java."))
        .filter(type -> !isApi(type))
        .forEach(type -> leaks.add(place + " shows " + type.getName()));
  }

  private static <T extends JavaMember> Stream<T> visible(Stream<T> members) {
    return members.filter(ArchitectureTest::isVisible);
  }

  static boolean isApi(JavaClass type) {
    return type.getPackageName().startsWith("org.fliess")
        && !type.getPackageName().contains(".internal")
        && isVisible(type)
        && type.getEnclosingClass().map(ArchitectureTest::isApi).orElse(true);
  }

  private static boolean isVisible(HasModifiers part) {
    return part.getModifiers().contains(JavaModifier.PUBLIC)
        || part.getModifiers().contains(JavaModifier.PROTECTED);
  }

  private static int rank(JavaClass type) {
    return ORDER.stream().map(line -> line.get(0)).toList().indexOf(layer(type));
  }

  /** From 1; less for a class that is in no room. */
  private static int roomRank(JavaClass type) {
    return ORDER.get(rank(type)).lastIndexOf(room(type));
  }

  private static String room(JavaClass type) {
    String[] parts = type.getPackageName().split("\\.internal\\.", -1);
    return parts.length < 2 ? "" : parts[1];
  }

  private static Stream<Dependency> dependencies() {
    return CLASSES.stream()
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .filter(use -> use.getTargetClass().getPackageName().startsWith("org.fliess"));
  }

  private static Stream<String> uses(BiPredicate<JavaClass, JavaClass> kind) {
    return dependencies()
        .filter(use -> kind.test(use.getOriginClass(), use.getTargetClass()))
        .map(Dependency::getDescription);
  }

  /** A public class and the holder of its facade name each other, and nothing else passes. */
  private static boolean holdsOnlyFacades(JavaClass type) {
    return type.getMethods().isEmpty()
        && !type.getFields().isEmpty()
        && type.getFields().stream()
            .allMatch(field -> field.getRawType().isEquivalentTo(Facade.class));
  }

  private static JavaClass outermost(JavaClass type) {
    JavaClass base = type.getBaseComponentType();
    return base.getEnclosingClass().map(ArchitectureTest::outermost).orElse(base);
  }

  /** The shortest chain of uses from one class to another; empty if there is none. */
  private static List<String> path(
      Map<JavaClass, Set<JavaClass>> graph, JavaClass from, JavaClass to) {
    Map<JavaClass, List<String>> paths = new HashMap<>(Map.of(from, List.of(from.getName())));
    Deque<JavaClass> queue = new ArrayDeque<>(List.of(from));
    while (!queue.isEmpty()) {
      JavaClass type = queue.remove();
      for (JavaClass next : graph.getOrDefault(type, Set.of())) {
        if (!paths.containsKey(next)) {
          paths.put(
              next, Stream.concat(paths.get(type).stream(), Stream.of(next.getName())).toList());
          queue.add(next);
        }
      }
    }
    return paths.getOrDefault(to, List.of());
  }

  private static String layer(JavaClass type) {
    String[] parts = type.getPackageName().split("\\.", -1);
    return parts.length < 3 || parts[2].equals("internal") ? "-" : parts[2];
  }
}
