package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example's tables, saved by Spark, must give what its CSV files do. */
class SparkParquetTest {
  private static final List<String> TABLES = List.of("design", "targets", "stations");

  @TempDir static Path folder;
  private static Project project;
  private static String expected;

  @BeforeAll
  static void runOnTheCleanFiles() throws IOException {
    Path samples = Fixtures.project("data-samples/aerosol");
    project =
        new Project(Fixtures.project("conf/examples/aerosol.yaml"), folder.resolve("results"));
    project.run("reduce");
    Files.copy(samples.resolve("design.csv"), folder.resolve("design.csv"));
    Files.write(
        folder.resolve("targets.csv"),
        project.run("export", "targets").out().lines().limit(9).toList());
    List<String> stations = Files.readAllLines(samples.resolve("stations.csv"));
    stations.add(stations.get(1).replaceFirst("[^,]*$", "NaN"));
    Files.write(folder.resolve("stations.csv"), stations);
    expected = result(".csv");
  }

  private static String result(String ending) {
    project.run(
        "match",
        "--set",
        "match.candidates=1e4",
        "--set",
        "waves.1.design=" + folder.resolve("design" + ending),
        "--set",
        "targets=" + folder.resolve("targets" + ending),
        "--set",
        "observations.stations.path=" + folder.resolve("stations" + ending));
    return project.run("export", "targets").out()
        + project.run("export", "metrics").out()
        + project.run("export", "nroy").out();
  }

  @Test
  void foldersOfParquetFromSpark() {
    SparkSession spark =
        SparkSession.builder().config("spark.sql.session.timeZone", "UTC").getOrCreate();
    for (String table : TABLES) {
      spark
          .read()
          .option("header", true)
          .option("inferSchema", true)
          .csv(folder.resolve(table + ".csv").toString())
          .write()
          .parquet(folder.resolve(table + ".parquet").toString());
    }
    assertThat(result(".parquet/")).isEqualTo(expected);
  }
}
