package org.fliess.cli;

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
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Each package, with its subpackages, may use only those before it; "" is org.fliess. */
  private static final List<String> ORDER =
      List.of("", "algebra", "lyndon", "model", "evaluation", "control", "io", "cli");

  static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.fliess");

  @Test
  void everyPackageHasAPlaceInTheOrder() {
    assertThat(CLASSES.stream().map(ArchitectureTest::layer).distinct())
        .isSubsetOf(ORDER)
        .contains("", "algebra", "io", "cli");
  }

  @Test
  void packagesUseOnlyThoseBeforeThem() {
    Stream<String> backward =
        CLASSES.stream()
            .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
            .filter(use -> use.getTargetClass().getPackageName().startsWith("org.fliess"))
            .filter(use -> rank(use.getTargetClass()) > rank(use.getOriginClass()))
            .map(Dependency::getDescription);
    assertThat(backward).isEmpty();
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
    return ORDER.indexOf(layer(type));
  }

  private static String layer(JavaClass type) {
    String[] parts = type.getPackageName().split("\\.", -1);
    return parts.length < 3 || parts[2].equals("internal") ? "" : parts[2];
  }
}
