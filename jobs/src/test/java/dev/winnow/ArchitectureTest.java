package dev.winnow;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.core.domain.properties.HasModifiers.Predicates.modifier;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noCodeUnits;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "base",
          "parquet",
          "expression",
          "numeric",
          "kernel",
          "space",
          "study",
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

  @Test
  void packagesDependOnlyOnEarlierOnes() {
    classes()
        .that()
        .resideOutsideOfPackage("dev.winnow.stage")
        .should()
        .resideInAnyPackage(packages(LAYERS))
        .check(CODE);
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(0, layer)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.subList(layer, LAYERS.size())))
          .check(CODE);
    }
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
    confine("jdk.incubator.vector", "numeric");
    confine("picocli", "cli");
  }
}
