package dev.winnow;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.core.domain.properties.HasModifiers.Predicates.modifier;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noCodeUnits;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "base",
          "parquet",
          "expression",
          "numeric",
          "covariance",
          "kernel",
          "space",
          "study",
          "cf.units",
          "cf.file",
          "table",
          "cf",
          "observation",
          "collocate",
          "metric",
          "emulator",
          "match",
          "rare",
          "diagnosis",
          "design",
          "model",
          "posterior",
          "sensitivity",
          "study.read",
          "simulator",
          "column",
          "site",
          "exchange",
          "draft",
          "example",
          "console",
          "engine",
          "workspace",
          "stage.core",
          "stage.tables",
          "stage.simulate",
          "stage.inputs",
          "stage.collocate",
          "stage.reduce",
          "stage.train",
          "stage.match",
          "stage.sites",
          "pipeline",
          "analysis",
          "export",
          "report",
          "api",
          "cli");
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.winnow");

  private static String[] packages(List<String> layers) {
    return layers.stream().map(layer -> "dev.winnow." + layer + "..").toArray(String[]::new);
  }

  /** Returns the position of the layer with the longest name that holds a class, or -1. */
  private static int layer(JavaClass type) {
    return LAYERS.stream()
        .filter(layer -> (type.getPackageName() + ".").startsWith("dev.winnow." + layer + "."))
        .max(Comparator.comparingInt(String::length))
        .map(LAYERS::indexOf)
        .orElse(-1);
  }

  @Test
  void packagesDependOnlyOnEarlierOnes() {
    assertThat(CODE.stream().filter(type -> !type.getPackageName().equals("dev.winnow.stage")))
        .isNotEmpty()
        .allMatch(type -> layer(type) >= 0);
    assertThat(
            CODE.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> layer(use.getTargetClass()) > layer(use.getOriginClass()))
                .map(Dependency::getDescription))
        .isEmpty();
  }

  @Test
  void noPackageIsInACycle() {
    slices().matching("dev.winnow.(**)").should().beFreeOfCycles().check(CODE);
  }

  @Test
  void theApiShowsNothingInternalAndItsExampleNeedsNothingElse() {
    DescribedPredicate<JavaClass> internal =
        resideInAPackage("dev.winnow..").and(resideOutsideOfPackage("dev.winnow.api.."));
    noCodeUnits()
        .that()
        .arePublic()
        .and()
        .areDeclaredInClassesThat(
            resideInAPackage("dev.winnow.api").and(modifier(JavaModifier.PUBLIC)))
        .should()
        .haveRawReturnType(internal)
        .orShould()
        .haveRawParameterTypes(DescribedPredicate.anyElementThat(internal))
        .check(CODE);
    noClasses()
        .that()
        .resideInAPackage("dev.winnow.api.example")
        .should()
        .dependOnClassesThat(internal)
        .check(CODE);
  }

  private static void confine(String library, String... layers) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(List.of(layers)))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library + "..")
        .check(CODE);
  }

  @Test
  void eachLibraryStaysBehindItsPackage() {
    confine("org.apache.spark", "engine", "stage", "analysis", "export", "api");
    confine("org.apache.logging.log4j", "console", "cli");
    confine("org.apache.parquet", "parquet");
    confine("ucar", "cf", "example");
    confine("io.jhdf", "cf.file.hdf5");
    confine("com.scalableminds", "cf.file.zarr");
    confine("jdk.incubator.vector", "numeric");
    confine("picocli", "cli");
  }
}
