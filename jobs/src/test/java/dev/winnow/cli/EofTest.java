package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.workspace.Folder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The expected values follow from v = a × latitude + b × month. */
class EofTest {
  @TempDir Path folder;

  @Test
  void eachSitesPatternsAndScoresRebuildAMember() throws Exception {
    Project project =
        Toy.gridded(
            folder,
            "m: {of: stations, by: site, reduce: {eof: {variance: 100%, standardise: true,"
                + " rotate: true}}}");
    project.run("reduce");
    Map<String, Double> scores = new HashMap<>();
    project.export("metrics").stream()
        .filter(row -> row.text("member").equals("3"))
        .forEach(row -> scores.put(row.text("site") + " " + row.text("part"), row.number("value")));
    assertThat(scores).containsOnlyKeys("north eof1", "north eof2", "south eof1");
    String stage = project.wave(1).at("/stages/reduce/folder").asText();
    List<Double> misses = new ArrayList<>();
    new Folder(new Storage(), Location.of(project.workspace().resolve(stage).toString()))
        .read(
            "patterns",
            row -> {
              double value = row.number("mean");
              double[] pattern = row.numbers("pattern");
              for (int k = 0; k < pattern.length; k++) {
                value += pattern[k] * scores.get(row.text("basis") + " eof" + (k + 1));
              }
              int month = row.number("time") < 31 * 86_400 ? 1 : 2;
              misses.add(value - Toy.a(3) * row.number("lat") - Toy.b(3) * month);
            });
    assertThat(misses).hasSize(4).allSatisfy(miss -> assertThat(miss).isCloseTo(0, within(1e-9)));
  }

  @Test
  void eachOfSeveralSetsBringsAVarianceOfOne() throws Exception {
    Project project = Toy.gridded(folder, "m: {of: [stations, more], reduce: {eof: {modes: 2}}}");
    Fixtures.write(folder.resolve("more.csv"), "lat,lon,time,v", "32,8,1970-01-05,16.5");
    String sets = "observations: {more: {path: more.csv, value: v}, ";
    Files.writeString(
        project.study(), Files.readString(project.study()).replace("observations: {", sets));
    project.run("reduce");
    double squares =
        project.export("metrics").stream().mapToDouble(r -> Math.pow(r.number("value"), 2)).sum();
    assertThat(squares / (Toy.MEMBERS - 1)).isCloseTo(2, within(1e-9));
  }

  /** Scores are linear in a run, so those of references that copy members are the members'. */
  @Test
  void referenceRunsAreProjectedOnTheMembersModes() throws Exception {
    Project project =
        Toy.gridded(
            folder,
            "m: {variable: v, reference: 'les/{member}.nc', reduce: {eof: {modes: 2, standardise:"
                + " true}}}");
    Files.createDirectory(folder.resolve("les"));
    for (String member : List.of("3", "8")) {
      Files.copy(
          folder.resolve("runs/" + member + ".nc"), folder.resolve("les/r" + member + ".nc"));
    }
    project.run("reduce");

    Map<String, Double> scores = new HashMap<>();
    project
        .export("metrics")
        .forEach(row -> scores.put(row.text("member") + row.text("part"), row.number("value")));
    assertThat(scores).hasSize(2 * Toy.MEMBERS);
    assertThat(project.export("targets"))
        .hasSize(2)
        .allSatisfy(
            row -> {
              double one = scores.get("3" + row.text("part"));
              double other = scores.get("8" + row.text("part"));
              assertThat(row.number("value")).isCloseTo((one + other) / 2, within(1e-9));
              assertThat(row.number("sd"))
                  .isCloseTo(Math.abs(one - other) / Math.sqrt(2), within(1e-9));
            });
  }

  /** The model's series is a, b, a, and the observations are those of a = 0.3 and b = 0.6. */
  @Test
  void singleRunsOfTheSimulatorTakeAWavesModesAndTheirOwnWindows() {
    Fixtures.write(
        folder.resolve("model.sh"),
        "printf 'date,v\\n2000-01-01,%s\\n2000-01-02,%s\\n2000-01-03,%s\\n' $1 $2 $1 > out.csv");
    Fixtures.write(
        folder.resolve("obs.csv"), "time,v", "2000-01-01,0.3", "2000-01-02,0.6", "2000-01-03,0.3");
    Project project =
        Toy.study(
            folder,
            Toy.PARAMETERS,
            "simulator: {command: [sh, '{study}/model.sh', '{a}', '{b}'], output: out.csv}",
            "observations: {o: {path: obs.csv, value: v}}",
            "metrics:",
            "  m: {of: o, reduce: {eof: {modes: 2}}, error: 0.01}",
            "  peak: {of: o, reduce: time_of_max}",
            "  top: {of: o, window: {start: peak, length: 1 hour}, error: 0.01}",
            "design: {members: 8}");
    project.run(
        "calibrate", "--on", "simulator", "--method", "lbfgsb", "--set", "calibrate.starts=1");

    Outcome.Row best = project.export("optimum").get(0);
    assertThat(best.number("a")).isCloseTo(0.3, within(0.002));
    assertThat(best.number("b")).isCloseTo(0.6, within(0.002));
    assertThat(project.export("fit"))
        .extracting(row -> row.text("metric") + row.text("part"))
        .containsExactly("meof1", "meof2", "top");
  }
}
