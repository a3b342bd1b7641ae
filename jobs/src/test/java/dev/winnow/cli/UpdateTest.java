package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.base.Text;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What each kind of change costs, and that it ends where a run from scratch does. */
class UpdateTest {
  private static final String HEADER = "site,lat,lon,time,v";
  private static final Set<String> OPENED = ConcurrentHashMap.newKeySet();

  @TempDir Path folder;
  private Project project;

  /** The local file system, which notes the files that are opened through it. */
  public static final class Watched extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("watched:///");
    }

    @Override
    public FSDataInputStream open(org.apache.hadoop.fs.Path file, int buffer) throws IOException {
      OPENED.add(file.getName());
      return super.open(file, buffer);
    }
  }

  @BeforeEach
  void runOnce() throws Exception {
    System.setProperty("spark.hadoop.fs.watched.impl", Watched.class.getName());
    Toy.design(folder, "");
    for (int m = 1; m <= Toy.MEMBERS + 1; m++) {
      Toy.member(folder, m, 0, 31, 59);
    }
    Fixtures.write(
        folder.resolve("obs/b.csv"),
        HEADER,
        "north,16,8,1970-01-05,8.5",
        "south,0,8,1970-01-09,0.5");
    project =
        study("stations: {path: obs/*.csv, value: v}", "m: {of: stations, by: site, error: 0.1}");
    project.run("run");
  }

  @AfterEach
  void unwatch() {
    System.clearProperty("spark.hadoop.fs.watched.impl");
  }

  private Project study(String sets, String metrics) {
    return Toy.study(
        folder,
        Toy.PARAMETERS,
        "observations: {" + sets + "}",
        "metrics: {" + metrics + "}",
        "waves: [{design: design.csv, output: 'watched:" + folder + "/runs/{member}.nc'}]",
        "match: {candidates: 40000, least: 0}");
  }

  /** Returns what a dry run says of a stage, having checked that it read and wrote nothing. */
  private String foreseen(String stage, Object... options) throws IOException {
    Map<Path, String> before = project.contents();
    OPENED.clear();
    String out =
        project
            .run("run", Stream.concat(Stream.of("--dry-run"), Stream.of(options)).toArray())
            .out();
    assertThat(OPENED).isEmpty();
    assertThat(project.contents()).isEqualTo(before);
    return out.lines().filter(line -> line.contains(stage + "  ")).findFirst().orElseThrow();
  }

  /** Runs the study, and returns the members' files that it opened. */
  private Set<String> update(Object... options) throws IOException {
    OPENED.clear();
    project.run("run", options);
    Set<String> opened = Set.copyOf(OPENED);
    Project scratch = new Project(project.study(), Files.createTempDirectory(folder, "scratch"));
    scratch.run("match", options);
    for (String table : List.of("collocated", "targets", "validation", "nroy", "diagnosis")) {
      assertThat(project.run("export", table).out()).isEqualTo(scratch.run("export", table).out());
    }
    return opened;
  }

  private long made(String stage) throws IOException {
    JsonNode run = project.wave(1).get("stages").get(stage);
    return run.get("reused").asBoolean() ? 0 : run.at("/work/made").asLong(-1);
  }

  @Test
  void anUnchangedStudyReusesEveryStage() throws IOException {
    assertThat(project.run("run", "--dry-run").out())
        .doesNotContain("to do")
        .contains("redo nothing");
    assertThat(update()).isEmpty();
    assertThat(project.redone(1)).isEmpty();
  }

  @Test
  void aNewFileCollocatesOnlyItsRecordsAndRetrainsOnlyItsSites() throws IOException {
    // It comes first by name, so every other record gets a new number.
    Fixtures.write(
        folder.resolve("obs/a.csv"),
        HEADER,
        "north,16,8,1970-02-05,9",
        "east,8,16,1970-02-05,5",
        "east,8,16,1970-01-05,4.5");
    assertThat(foreseen("collocate")).endsWith("(new: a.csv of stations)");
    assertThat(update()).hasSize(Toy.MEMBERS);
    assertThat(made("collocate")).isEqualTo(3 * Toy.MEMBERS);
    assertThat(made("train")).isEqualTo(2);
  }

  @Test
  void soDoRowsAddedToAFileAndACorrectedValueReadsNoMember() throws IOException {
    Path file = folder.resolve("obs/b.csv");
    Files.writeString(file, "south,0,8,1970-02-09,1\n", StandardOpenOption.APPEND);
    update();
    assertThat(made("collocate")).isEqualTo(Toy.MEMBERS);
    assertThat(made("train")).isOne();

    Files.writeString(file, Files.readString(file).replace("8.5", "8.4"));
    assertThat(update()).isEmpty();
    assertThat(made("train")).isZero();
  }

  @Test
  void aDoubtAboutTheMembersOutlivesAnUpdateThatOpensNone() throws Exception {
    for (int m = 1; m <= Toy.MEMBERS; m++) {
      double a = Toy.a(m);
      new Sketch(folder.resolve("runs/" + m + ".nc"))
          .axis("time", "days since 1970-01-01", 0, 31, 59)
          .axis("lat", "degrees_north", 0, 32)
          .axis("lon", "degrees_east", 0, 32)
          .variable("v", "time lat lon", at -> a * 32 * at[1])
          .write();
    }
    assertThat(project.run("collocate").err()).containsOnlyOnce("look like monthly means");
    Path file = folder.resolve("obs/b.csv");
    Files.writeString(file, Files.readString(file).replace("8.5", "8.4"));
    OPENED.clear();
    assertThat(project.run("collocate").err()).containsOnlyOnce("look like monthly means");
    assertThat(OPENED).isEmpty();
  }

  @Test
  void aNewOrRerunMemberReadsOnlyItsOwnFiles() throws Exception {
    String row = Text.format("21,%s,%s\n", Toy.a(21), Toy.b(21));
    Files.writeString(folder.resolve("design.csv"), row, StandardOpenOption.APPEND);
    assertThat(foreseen("collocate")).contains("new: member 21");
    assertThat(update()).containsExactly("21.nc");
    assertThat(made("train")).isEqualTo(2);

    Toy.member(folder, 9, 0, 31, 59, 90);
    assertThat(foreseen("collocate")).endsWith("(changed: member 9)");
    assertThat(update()).containsExactly("9.nc");
    assertThat(made("train")).isZero();
  }

  @Test
  void aChangedErrorOrCutoffRetrainsNothing() throws IOException {
    assertThat(foreseen("train", "--set", "metrics.m.error=0.2")).endsWith("up to date");
    assertThat(foreseen("reduce", "--set", "metrics.m.error=0.2")).contains("targets or errors");
    assertThat(foreseen("match", "--set", "match.cutoff=2")).contains("changed: the cutoff");
    assertThat(update("--set", "metrics.m.error=0.2", "--set", "match.cutoff=2")).isEmpty();
    assertThat(made("train")).isZero();
  }

  @Test
  void anotherWayOfSamplingOrEmulatingCopiesNothing() throws IOException {
    update("--set", "observations.stations.method=nearest");
    assertThat(made("collocate")).isEqualTo(2 * Toy.MEMBERS);
    update("--set", "emulator.kind=linear");
    assertThat(made("train")).isEqualTo(2);
  }

  @Test
  void theHistorySaysWhatANewSetRuledOut() throws IOException {
    // South holds b to 0.5 ± 0.3, and north a to within 0.04. The ship holds 2b to 1 ± 0.3.
    Fixtures.write(folder.resolve("ship.csv"), HEADER, "ship,0,8,1970-02-09,1");
    study(
        "stations: {path: obs/*.csv, value: v}, ship: {path: ship.csv, value: v}",
        "m: {of: stations, by: site, error: 0.1}, s: {of: ship, error: 0.1}");
    project.run("collocate");
    assertThat(made("collocate")).isEqualTo(Toy.MEMBERS);
    assertThat(project.run("run").out()).containsPattern("ship +new +0 to 1 +\\d");
    assertThat(made("train")).isOne();

    List<Outcome.Row> history = project.export("history");
    assertThat(history)
        .extracting(row -> row.text("stage"))
        .containsExactly("report", "collocate", "report");
    Outcome.Row last = history.get(2);
    assertThat(last.text("set") + " " + last.text("change")).isEqualTo("ship new");
    assertThat(last.number("fraction_before")).isCloseTo(0.6 * 0.0375, within(0.003));
    assertThat(last.number("ruled_out")).isCloseTo(0.5, within(0.05));
    assertThat(last.number("fraction"))
        .isCloseTo(last.number("fraction_before") * (1 - last.number("ruled_out")), within(1e-12));
  }

  @Test
  void emulatorsThatDoNotFitAreTakenInGroupsToTheSameEnd() {
    List<String> set =
        List.of("--set", "match.least=2000", "--set", "metrics.m.emulator={shared: true}");
    project.run("run", set.toArray());
    Project tight = new Project(project.study(), folder.resolve("tight"));
    Object[] options = Stream.concat(set.stream(), Stream.of("--set", "match.memory=1k")).toArray();
    assertThat(tight.run("run", options).err()).contains("taken in groups");
    for (String table : List.of("nroy", "diagnosis", "forecasts")) {
      assertThat(tight.run("export", table).out()).isEqualTo(project.run("export", table).out());
    }
    Path points = folder.resolve("design.csv");
    assertThat(tight.run("predict", points, "--set", "match.memory=1k").out())
        .isEqualTo(project.run("predict", points).out());
  }
}
