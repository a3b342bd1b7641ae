package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.fixture.Fixtures;
import dev.winnow.simulator.Run;
import dev.winnow.simulator.Simulator;
import dev.winnow.stage.core.Step;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What survives: a user's files, a result whose tables are damaged, and the runs of a model. */
class NothingLostTest {
  @TempDir Path folder;

  /** Fails as a task does that has filled the heap. */
  public static final class Greedy implements Simulator {
    @Override
    public void run(Run run) {
      throw new OutOfMemoryError("Java heap space");
    }
  }

  private static void flip(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[8] ^= 0x55;
    bytes[40] ^= 0x55;
    Files.write(file, bytes);
  }

  private static Path part(Project project, String table) throws IOException {
    return project
        .workspace()
        .resolve(project.wave(1).at("/tables/" + table).asText())
        .resolve("part-0000000.parquet");
  }

  @Test
  void damagedTablesAreRemadeOrNamed() throws Exception {
    Project project = Toy.gridded(folder, "m: {of: stations, by: site, error: 0.2}");
    project.run("run");
    String nroy = project.run("export", "nroy").out();
    for (String table : List.of("values", "emulators", "nroy")) {
      flip(part(project, table));
    }
    assertThat(project.attempt("export", "nroy").err())
        .contains(part(project, "nroy") + ": this stored table is damaged", "Remove");
    Outcome again = project.run("run");
    assertThat(again.out()).containsOnlyOnce("The results are in");
    assertThat(project.run("export", "nroy").out()).isEqualTo(nroy);
  }

  @Test
  void aUsersFilesAreNeitherRemovedNorReplaced() throws Exception {
    Project project = Toy.square(folder);
    Path report = Fixtures.write(project.workspace().resolve("report.html"), "mine");
    Path design = Fixtures.write(project.workspace().resolve("next-design.csv"), "mine");
    assertThat(project.run("match").err())
        .contains("next-design.csv is not a design as Winnow wrote it");
    project.refuses(List.of("run"), "report.html: Winnow did not write this");
    project.refuses(
        List.of("predict", folder.resolve("design.csv"), "--fields", report),
        "not a file of fields");
    assertThat(List.of(report, design)).allSatisfy(file -> assertThat(file).hasContent("mine"));

    Path proposal = only(project.workspace().resolve("designs"), "wave-");
    String proposed = Files.readString(proposal);
    Files.writeString(proposal, "with my results");
    Files.delete(design);
    project.run("match");
    assertThat(proposal).hasContent("with my results");
    assertThat(design).hasContent(proposed);
    project.run("train", "--set", "seed=2");
    assertThat(design).doesNotExist();

    Fixtures.write(project.workspace().resolve("history/000003.json"), "{\"mine\": 1}");
    project.refuses(List.of("reduce"), "000003.json", "Winnow did not write it");
  }

  private static Path only(Path parent, String prefix) throws IOException {
    try (Stream<Path> all = Files.list(parent)) {
      List<Path> found =
          all.filter(one -> one.getFileName().toString().startsWith(prefix)).toList();
      assertThat(found).hasSize(1);
      return found.get(0);
    }
  }

  /** A study whose model notes each call, and writes a series of a and then b. */
  private Project simulated(String waves) {
    Fixtures.write(
        folder.resolve("model.sh"),
        "echo $1 >> \"$4/calls\"",
        "printf 'time,v\\n2001-01-01,%s\\n2001-02-01,%s\\n' $2 $3 > out.csv");
    Fixtures.write(
        folder.resolve("obs.csv"), "lat,lon,time,v", "0,0,2001-01-01,0.5", "0,0,2001-02-01,0.4");
    return Toy.study(
        folder,
        Toy.PARAMETERS,
        "simulator: {command: [sh, model.sh, '{member}', '{a}', '{b}', '{study}'], output:"
            + " out.csv}",
        "observations: {o: {path: obs.csv, value: v}}",
        "metrics: {m: {of: o, by: month, error: 0.05}}",
        "waves: " + waves,
        "sensitivity: {method: oat, on: simulator, samples: 3}",
        "match: {candidates: 20000}");
  }

  private int calls() throws IOException {
    return Files.readAllLines(folder.resolve("calls")).size();
  }

  /** Sets a stage's revision, as an upgrade would, and returns the one before. */
  private static int revise(Step step, int revision) throws ReflectiveOperationException {
    Field field = Step.class.getDeclaredField("revision");
    field.setAccessible(true);
    int before = field.getInt(step);
    field.setInt(step, revision);
    return before;
  }

  @Test
  void anUpgradeRedoesTheStagesButNoRunOfTheModel() throws Exception {
    Project project = simulated("[{members: 10, repeat: 2}]");
    int collocate = revise(Step.COLLOCATE, 1);
    int reduce = revise(Step.REDUCE, 1);
    try {
      project.run("match");
      assertThat(project.run("sensitivity").err()).doesNotContain("earlier version");
      Path direct = only(project.workspace().resolve("runs"), "direct-");
      // The first release stored no revisions.
      FileUtils.deleteDirectory(direct.resolve("revisions").toFile());
      int before = calls();
      revise(Step.COLLOCATE, 1001);
      revise(Step.REDUCE, 1001);

      assertThat(project.run("match").out()).doesNotContain("stopped");
      assertThat(calls()).isEqualTo(before);
      for (int wave = 1; wave <= 2; wave++) {
        assertThat(project.redone(wave)).contains("collocate", "reduce").doesNotContain("simulate");
        assertThat(project.wave(wave).at("/stages/collocate/work/copied").asInt(-1)).isZero();
      }
      assertThat(project.run("sensitivity").err())
          .contains(direct + " were collocated", "remove that folder");
      assertThat(calls()).isEqualTo(before);

      FileUtils.deleteDirectory(direct.toFile());
      assertThat(project.run("sensitivity").out()).doesNotContain("earlier version");
      assertThat(calls()).isGreaterThan(before + 8);
      assertThat(project.run("sensitivity").err()).contains("up to date");
    } finally {
      revise(Step.COLLOCATE, collocate);
      revise(Step.REDUCE, reduce);
    }
  }

  @Test
  void noModelRunsBeforeItsObservationsAndSelectionsAreRead() throws Exception {
    Project project = simulated("[{members: 10}]");
    project.refuses(List.of("run", "--set", "observations.o.value=NOPE"), "no column NOPE");
    project.refuses(List.of("run", "--set", "metrics.m.where={time: 1999}"), "selects none");
    project.refuses(List.of("sensitivity", "--set", "observations.o.value=NOPE"), "no column NOPE");
    assertThat(project.attempt("check", "--set", "observations.o.value=NOPE").status())
        .isEqualTo(2);
    assertThat(folder.resolve("calls")).doesNotExist();
  }

  @Test
  @Tag("slow")
  void aTaskThatRunsOutOfMemoryGivesARemedyAndFreesTheLock() throws Exception {
    Project project =
        Toy.study(folder, Toy.PARAMETERS, "simulator: {class: " + Greedy.class.getName() + "}");
    try (Driver driver =
        Driver.start(
            folder, List.of(), "simulate", project.study(), "--workspace", project.workspace())) {
      Outcome outcome = driver.outcome();
      assertThat(outcome.err())
          .containsOnlyOnce("error: Java ran out of memory")
          .contains("JAVA_OPTS");
      assertThat(outcome.status()).isOne();
    }
    assertThat(project.workspace()).isDirectoryNotContaining("glob:**/_lock*");
  }
}
