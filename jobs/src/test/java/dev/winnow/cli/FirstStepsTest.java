package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The verbs check and init. */
class FirstStepsTest {
  @TempDir Path folder;

  @Test
  void checkReportsMembersAndRecordsAndWritesNothing() throws Exception {
    Project project = Toy.gridded(folder, "m: {of: stations, error: 1}");
    Files.delete(folder.resolve("runs/2.nc"));
    Fixtures.write(folder.resolve("runs/3.nc"), "The disk was full.");
    Toy.member(folder, 1, 0, 31);
    assertThat(project.run("check").out())
        .contains(
            "19 found, 1 missing",
            "member 2: no file matches runs/2.nc",
            "17 members: ",
            "latitude-longitude grid",
            "standard",
            "only 1: ",
            "member 3: ",
            "4 of 6 will match, judged by member 4",
            "1 no observed value, such as record 5",
            "1 outside the grid, such as record 6",
            "ready to run");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void checkEndsWithTheErrorThatARunWouldMeet() throws Exception {
    Project project = Toy.gridded(folder, "m: {of: stations}");
    assertThat(project.attempt("check").err()).contains("the target of m has no error");
    Fixtures.write(folder.resolve("obs.csv"), "lat,lon,time,v", "0,0,2020-01-01,1");
    Outcome outcome = project.attempt("check");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.out()).contains("1 outside the time range");
  }

  @Test
  void checkAndRunDropTheSameMembersAndNameTheSameCauses() throws Exception {
    Project project = Toy.gridded(folder, "m: {of: stations, by: site, error: 1}");
    for (int member : new int[] {1, 5}) {
      new Sketch(folder.resolve("runs/" + member + ".nc"))
          .intervals(0, 31, 59)
          .axis("lat", "degrees_north", 0, 32)
          .axis("lon", "degrees_east", 0, 32)
          .variable("v", "time lat lon", at -> member == 1 || at[0] == 0 ? Double.NaN : 1)
          .write();
    }
    String sliver = "parameters.b.max=100";
    Outcome check = project.run("check", "--set", sliver);
    assertThat(check.out())
        .contains("member 1: no values", "member 5: it has values at only 2", "18 usable");
    assertThat(project.run("train", "--set", sliver).err())
        .contains(check.err(), "b hardly varies");
    assertThat(project.wave(1).get("dropped").findValuesAsText("member")).containsExactly("1", "5");
    assertThat(project.wave(1).at("/records/m/used").asInt()).isEqualTo(4);
    assertThat(project.run("predict", folder.resolve("design.csv")).err())
        .contains("b hardly varies");
  }

  @Test
  void checkMeetsTheErrorsOfLaterStages() throws Exception {
    Project project = Toy.gridded(folder, "m: {of: stations, by: site, error: 1}");
    Fixtures.write(folder.resolve("targets.csv"), "metric,site,value,sd", "m,nort,1,1");
    assertThat(project.attempt("check", "--set", "targets=targets.csv").err())
        .contains("no wave has the output m/nort");
    assertThat(project.attempt("check", "--set", "metrics.m.where={time: 1999}").err())
        .contains("selects none");
    Toy.design(folder, "x", (a, b) -> a < 0.7 ? Double.NaN : a);
    Project table =
        Toy.study(
            folder,
            Toy.PARAMETERS,
            "metrics: {x: {target: 1, error: 1}}",
            "waves: [{design: design.csv}]");
    assertThat(table.attempt("check").err()).contains("more than half");
  }

  @Test
  void initDraftsAStudyThatRuns() throws Exception {
    Path samples = Fixtures.project("data-samples/aerosol");
    Path study = folder.resolve("new study/first.yaml");
    String[] command = {
      "init", study.toString(),
      "--design", Path.of("").toAbsolutePath().relativize(samples.resolve("design.csv")).toString(),
      "--output", samples.resolve("members/run_{member}.nc").toString(),
      "--observations", samples.resolve("stations.csv").toString()
    };
    assertThat(Project.command(command).status()).isZero();
    assertThat(study)
        .content()
        .containsPattern("removal: \\{min: 0.3\\d, max: (3|2.9), scale: log}")
        .containsPattern("absorption: \\{min: 0.2\\d?, max: 0.(8|79)}")
        .contains("value: aaod", "variable: aaod", "placeholder");
    assertThat(
            new Project(study, folder.resolve("out"))
                .run("run", "--set", "match.candidates=1e4")
                .out())
        .contains("40 used", "NROY");
    assertThat(Project.command(command).err()).contains("this file exists");
  }

  @Test
  void initDraftsStreamsAndTiesAColumnThatRepeatsAnother() throws Exception {
    Toy.gridded(folder);
    Toy.design(folder, "c", (a, b) -> a);
    Path study = folder.resolve("draft.yaml");
    String runs = folder + "/runs/{member}.nc";
    Outcome drafted =
        Project.command(
            "init", study.toString(),
            "--design", folder + "/design.csv",
            "--output", "pd=" + runs,
            "--output", "pi=" + runs,
            "--observations", folder + "/obs.csv");

    assertThat(drafted.status()).as(drafted.err()).isZero();
    assertThat(study).content().contains("c: {same_as: a}", "from: pd", "pd.v - pi.v");
    assertThat(new Project(study, folder.resolve("out")).run("check").err())
        .doesNotContain("move together");
  }

  @Test
  void initPrintsADraftOfADesignAlone() {
    Path design =
        Fixtures.write(
            folder.resolve("d.csv"), "run;it's: odd;note;fixed", "a;-0,25;x;1", "b;0,731;y;1");
    assertThat(Project.command("init", "--design", design.toString()).out())
        .contains("parameters:\n  'it''s: odd': {min: -0.25, max: 0.74}\n\n");
  }

  @Test
  void initDraftsAStudyThatRunsFromSeparateTables() {
    Toy.design(folder, "");
    List<String> lines = new ArrayList<>(List.of("member,a,year,x,y,note"));
    for (int m = Toy.MEMBERS; m >= 1; m--) {
      lines.add(
          m + "," + Toy.a(m) + ",2003," + Toy.a(m) + "," + (m == 3 ? "NA" : Toy.b(m)) + ",ok");
    }
    Path results = Fixtures.write(folder.resolve("results.csv"), lines.toArray(String[]::new));
    Path targets = Fixtures.write(folder.resolve("targets.csv"), "metric,value,sd", "x,0.5,0.05");
    Path study = folder.resolve("study.yaml");
    Project.command(
        "init",
        study.toString(),
        "--design=" + folder.resolve("design.csv"),
        "--results=" + results,
        "--targets=" + targets);
    assertThat(study).content().contains("metrics:\n  x: {}\n  y: {}\n\n");
    Project project = new Project(study, folder.resolve("out"));
    project.run("match", "--set", "match.candidates=1e4");
    // x is a, so three standard deviations on each side of its target remain.
    assertThat(project.export("nroy"))
        .isNotEmpty()
        .allMatch(row -> Math.abs(row.number("a") - 0.5) < 0.151);
  }
}
