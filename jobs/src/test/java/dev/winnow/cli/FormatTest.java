package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.fixture.Fixtures;
import dev.winnow.stage.tables.TableCatalogue;
import dev.winnow.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens a stored workspace of format 1. {@code -Dwinnow.remake=true} first makes that of the
 * current format anew, which must not be done once the format has been released.
 */
class FormatTest {
  @TempDir Path folder;
  private Project project;

  private static Path fixture(int format) {
    return Fixtures.project("jobs/src/test/resources").resolve("format-" + format);
  }

  @BeforeAll
  static void remakeOnRequest(@TempDir Path made) throws Exception {
    if (!Boolean.getBoolean("winnow.remake")) {
      return;
    }
    Path study =
        Toy.gridded(
                made,
                "m: {of: stations, by: site, error: 0.2}",
                "e: {of: stations, reduce: {eof: {modes: 1}}, error: 0.5}")
            .study();
    Files.writeString(
        study,
        Files.readString(study).replace("candidates: 20000", "candidates: 20000, sample: 200"));
    Files.delete(made.resolve("runs/7.nc"));
    Project project = new Project(study, made.resolve("workspace"));
    project.run("reduce");
    project.run("run");
    Files.delete(project.workspace().resolve("report.html"));
    Path expected = Files.createDirectory(made.resolve("expected"));
    for (String table : TableCatalogue.exported()) {
      Files.writeString(expected.resolve(table + ".csv"), project.run("export", table).out());
    }
    Path points = Fixtures.write(made.resolve("points.csv"), "a,b", "0.5,0.5", "0.1,0.9");
    Files.writeString(made.resolve("predicted.csv"), project.run("predict", points).out());
    FileUtils.deleteDirectory(fixture(Workspace.FORMAT).toFile());
    Tree.copy(made, fixture(Workspace.FORMAT));
  }

  @BeforeEach
  void copy() throws IOException {
    Tree.copy(fixture(1), folder);
    project = new Project(folder.resolve("study.yaml"), folder.resolve("workspace"));
  }

  private String expected(String file) throws IOException {
    return Files.readString(folder.resolve("expected").resolve(file));
  }

  @Test
  void everyTableExportsAsItDidEvenAfterAClean() throws IOException {
    project.run("clean", "--grace", 0);
    List<String> files = Tree.files(folder.resolve("expected"));
    assertThat(files).hasSizeGreaterThanOrEqualTo(12);
    for (String file : files) {
      assertThat(project.run("export", file.replace(".csv", "")).out()).isEqualTo(expected(file));
    }
  }

  @Test
  void itsEmulatorsPredictAsTheyDid() throws IOException {
    List<Outcome.Row> then = Outcome.parse(Files.readString(folder.resolve("predicted.csv")));
    List<Outcome.Row> now = project.run("predict", folder.resolve("points.csv")).rows();
    assertThat(now).hasSize(6).hasSameSizeAs(then);
    for (int r = 0; r < now.size(); r++) {
      for (String column : List.of("mean", "sd", "implausibility")) {
        assertThat(now.get(r).number(column)).isCloseTo(then.get(r).number(column), within(1e-7));
      }
    }
  }

  @Test
  void aFurtherRunBuildsOnIt() throws IOException {
    double fraction = project.wave(1).get("fraction").asDouble();
    project.run("run");
    assertThat(project.wave(1).get("fraction").asDouble())
        .isCloseTo(fraction, within(fraction / 20));
    assertThat(project.run("export", "collocated").out()).isEqualTo(expected("collocated.csv"));
    assertThat(project.workspace().resolve("report.html")).exists();
  }
}
