package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The folders here are synthetic, in the forms that the tools' scripts read and write. */
class ImportTest {
  private static final String DESIGN = "WAVE1/Par1D_Wave1.asc";
  private static final String METRICS = "WAVE1/metrics_WAVE1_1.csv";
  private static final String REFERENCE = "WAVE1/metrics_REF_1.csv";
  private static final String DATA = "WAVE1/Data4Emulatore.csv";

  @TempDir Path folder;

  /** Writes a file of the source, with a semicolon for each line's end. */
  private void put(String name, String text) {
    Fixtures.write(folder.resolve("source/" + name), text.split(";"));
  }

  private void highTune() {
    put("param", "a 0 2. 1 linear;k 1e-2 1e2 .5 log");
    put(DESIGN, "\"t_IDs\" \"a\" \"k\";\"SCM-1-001\" 0.5 10;\"SCM-1-002\" 1.5 0.1");
    put(METRICS, "SIM,F,G-1;SCM-1-001,1,2;SCM-1-002,3,NA");
    put(REFERENCE, "  TYPE,F,G-1;  MEAN,.8,45;  VAR,0.25,9");
  }

  private void orchidas() {
    put(DATA, "\"a\",\"b\",\"Noise\",\"F\",\"G\";0.5,-0.5,7,1,2;-1,1,8,3,4");
    put("WAVE1/Obs.csv", "F,G;0,5 \t;0.25,9 ;");
  }

  private Outcome attempt(String... options) {
    return Project.command(
        Stream.concat(Stream.of("import", folder + "/source", folder + "/new"), Stream.of(options))
            .toArray(String[]::new));
  }

  private Outcome imported(String... options) {
    Outcome outcome = attempt(options);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome;
  }

  private void assertRefused(Outcome outcome, String message) {
    assertThat(outcome.err()).contains("error: ", message);
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(folder.resolve("new")).doesNotExist();
  }

  private Project project() {
    return new Project(folder.resolve("new/study.yaml"), folder.resolve("out"));
  }

  private void assertHighTuneTables() {
    assertThat(folder.resolve("new/wave1.csv"))
        .hasContent("member,a,k,F,G-1\nSCM-1-001,0.5,10,1,2\nSCM-1-002,1.5,0.1,3,");
    assertThat(folder.resolve("new/targets.csv"))
        .hasContent("metric,value,sd\nF,0.8,0.5\nG-1,45,3");
    assertThat(project().study())
        .content()
        .contains(
            "a: {min: 0, max: 2, default: 1}",
            "k: {min: 0.01, max: 100, scale: log, default: 0.5}");
  }

  @Test
  void orchideeGivesTheSameAnswerAsItsOwnStudy() throws IOException {
    Path source = Fixtures.shared("data/orchidee");
    Outcome outcome = Project.command("import", source.toString(), folder + "/new");
    assertThat(outcome.err()).isEmpty();
    Project own = new Project(source.resolve("study.yaml"), folder.resolve("own"));
    own.run("match");
    project().run("match");
    for (int wave = 1; wave <= 4; wave++) {
      assertThat(project().wave(wave).get("fraction").asDouble())
          .isPositive()
          .isEqualTo(own.wave(wave).get("fraction").asDouble());
    }
    assertThat(project().run("design").out()).isEqualTo(own.run("design").out());
  }

  /** F = a and G = log10 k, each matched to within 3 × √0.01: 0.3 and 0.15 of their ranges. */
  @Test
  void aHighTuneFolderRunsWithMetricsThatJoinLater() throws IOException {
    put("param", "a 0 2 1 linear;k 0.01 100 1 log");
    for (int wave = 1; wave <= 2; wave++) {
      List<String> design = new ArrayList<>(List.of("t_IDs a k"));
      List<String> metrics = new ArrayList<>(List.of(wave == 1 ? "SIM,F" : "SIM,F,G"));
      for (int m = 1; m <= Toy.MEMBERS; m++) {
        double log = 4 * Toy.b(m) - 2;
        design.add("run" + m + " " + 2 * Toy.a(m) + " " + Math.pow(10, log));
        metrics.add("run" + m + "," + 2 * Toy.a(m) + (wave == 1 ? "" : "," + log));
      }
      put("Par1D_Wave" + wave + ".asc", String.join(";", design));
      put("WAVE" + wave + "/Metrics.csv", String.join(";", metrics));
    }
    put("metrics_REF_1.csv", "TYPE,F;MEAN,1;VAR,0.04");
    put("metrics_REF_2.csv", "TYPE,F,G;MEAN,1,0;VAR,0.01,0.01");
    put("WAVE3/Par1D_Wave3.asc", "t_IDs a k;run1 1 1");
    assertThat(imported().err()).contains("changes between waves for F", "wave 3", "left out");
    assertThat(project().run("match", "--set", "match.candidates=1e5").err())
        .doesNotContain("does without");
    assertThat(project().wave(1).get("fraction").asDouble()).isCloseTo(0.3, within(0.005));
    assertThat(project().wave(2).get("fraction").asDouble()).isCloseTo(0.045, within(0.003));
  }

  @Test
  void highTunesVarianceBecomesAStandardDeviation() {
    highTune();
    put("WAVE1/metrics_CTRL_1.csv", "SIM,F,G-1;CTRL,9,9");
    Outcome outcome = imported();
    assertHighTuneTables();
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.out())
        .contains(DESIGN, METRICS, REFERENCE, "1 missing value", "G-1: 45, sd 3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        METRICS + "|SIM,F,G-1;SCM-1-002,3,;SCM-1-001,1,2|runs in different orders",
        METRICS + "|SIM,F,G-1;sim1,1,2;sim2,3,|SCM-1-001 with sim1",
        DESIGN + "|t_IDs k a;SCM-1-001 10 0.5;SCM-1-002 0.1 1.5|parameters in different orders",
        REFERENCE + "|TYPE,G.1,F;MEAN,45,0.8;VAR,9,0.25|metrics in different orders",
        REFERENCE + "|TYPE,F,LES_G;MEAN,0.8,45;VAR,0.25,9|G-1 with LES_G",
        REFERENCE + "|TYPE,F,G-1;VAR,0.25,9;MEAN,0.8,45|VAR first",
        "param|# name min max;;a 0 2 1 linear;k 1d-2 100 0.5 Log|takes Log for linear"
      })
  void whatTheToolWouldMixUpIsJoinedRightlyWithAWarning(String file, String text, String warning) {
    highTune();
    put(file, text);
    assertThat(imported().err()).contains(warning);
    assertHighTuneTables();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        METRICS + "|SIM,F,G-1;SCM-1-002,3,4|Only Par1D_Wave1.asc has SCM-1-001",
        METRICS + "|SIM,F,G-1;SCM-2-001,1,2;SCM-2-002,3,4|pair SCM-1-001 with SCM-2-001",
        METRICS + "|SIM,F,G-1;sim2,1,2;sim1,3,4|pair SCM-1-001 with sim2",
        METRICS + "|SIM,F,G-1;SCM-1-001,1,2;SCM-1-001,3,4|SCM-1-001 twice",
        METRICS + "|SIM,F,a;SCM-1-001,1,2;SCM-1-002,3,4|both a parameter and a metric",
        DESIGN + "|t_IDs a;SCM-1-001 1;SCM-1-002 1|it has 1 parameter, but",
        DESIGN + "|t_IDs a k;SCM-1-001 1 1;SCM-1-002 1 -1|line 3: k is \"-1\", outside its range",
        REFERENCE + "|TYPE,F;MEAN,1;VAR,1|it has 1 metric, but",
        REFERENCE + "|TYPE,H,F;MEAN,1,1;VAR,1,1|pair F with H",
        REFERENCE + "|TYPE,F,G-1;MEAN,1,1;STD,1,1|its rows are MEAN, STD",
        REFERENCE + "|TYPE,F,G-1;MEAN,1,1;VAR,1,-1|not a variance",
        REFERENCE + "|TYPE,F,G-1;MEAN,NA,1;VAR,1,1|there is no target",
        "param|a 0 2 1 linear;k 0 100 1 log|line 2: k has the log range 0 to 100",
        "param|a 0 2 linear|line 1: \"a 0 2 linear\" is not a parameter",
        "param|a 0 2,5 1 linear|\"2,5\" is not a number",
        DATA + "|a,Noise,F;0,0,0|both High-Tune and ORCHIDAS"
      })
  void highTuneFilesThatDisagreeAreRefused(String file, String text, String message) {
    highTune();
    put(file, text);
    assertRefused(attempt(), message);
  }

  @Test
  void highTunesFilesAreFoundByTheirFormOrNamed() throws IOException {
    highTune();
    Path source = folder.resolve("source");
    Files.move(source.resolve("param"), source.resolve("param_model"));
    Files.move(source.resolve(DESIGN), source.resolve("Par1D_Wave1.asc"));
    Files.move(source.resolve(METRICS), source.resolve("results.csv"));
    Files.move(source.resolve(REFERENCE), source.resolve("cibles.csv"));
    put("cibles_all.csv", "TYPE,F,G-1,H;MEAN,1,1,1;VAR,1,1,1");
    assertRefused(attempt(), "Name the right one with --reference");
    imported("--reference", source + "/cibles.csv");
    assertHighTuneTables();
  }

  @Test
  void theGeneratedRStandsInForTheListOfParameters() throws IOException {
    highTune();
    Files.delete(folder.resolve("source/param"));
    assertRefused(attempt(), "--parameters");
    put(
        "ModelParam.R",
        "NPARA=2;param.names=c(\"a\",\"k\");param.lows=c(0,1e-2);param.highs=c(2.,100);"
            + "param.defaults=c(1,.5);which.logs<-c(2);  param.lows <- param.lows[1:NPARA]");
    imported();
    assertHighTuneTables();
  }

  /** As param2R.sh does: it takes five words of each line, and NPARA counts the line ends. */
  @Test
  void theGeneratedRComesBeforeAListThatMayHaveRemarks() {
    highTune();
    put("param", "a 0 5 1 linear a threshold;k 1e-2 1e2 .5 log rain evaporation");
    put(
        "ModelParam.R",
        "NPARA=2;param.names=c(\"a\",\"k\",\"cut\");param.lows=c(0,1e-2,0);"
            + "param.highs=c(2.,100,1);param.defaults=c(1,.5,0);which.logs<-c(2)");
    assertThat(imported().err()).contains("param differs from", "ModelParam.R");
    assertHighTuneTables();
  }

  @Test
  void orchidasKeepsItsStandardDeviationsAndSettingsButNotItsDecoy() {
    orchidas();
    put("WAVE1/Keepit.csv", "a,b,Noise,F,G");
    put("WAVE10/Data4Emulatore.csv", "b,a,Noise,F,G;0.25,0.75,0,5,6");
    put("WAVE10/Obs.csv", "F,G;0,5;0.25,9");
    put("WAVE2/Data4Emulatore.csv", "a,b,Noise,F,G;0,0,0,0,0");
    put("WAVE2/Obs.csv", "F,G;0,5;0.25,9");
    put("info.csv", "info;/a path/;/another/;10;5e5;2.5;1;0;0;1;0");
    assertThat(imported().err()).contains("numbered 1, 2, 10");
    assertThat(folder.resolve("new/wave1.csv"))
        .hasContent("member,a,b,F,G\n1,0.5,-0.5,1,2\n2,-1,1,3,4");
    assertThat(folder.resolve("new/wave3.csv")).hasContent("member,a,b,F,G\n1,0.75,0.25,5,6");
    assertThat(folder.resolve("new/targets.csv")).hasContent("metric,value,sd\nF,0,0.25\nG,5,9");
    assertThat(project().study())
        .content()
        .contains("wave2.csv\n    reuse: true", "wave3.csv\n    cutoff: 2.5")
        .endsWith("candidates: 500000\n  cutoff: 3\n  tau: 1\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "WAVE1/Obs.csv|F,G,H;1,1,1;1,1,1|it has 3 metrics, but",
        "WAVE1/Obs.csv|F,G;1,1|it has 1 row under its header",
        "WAVE1/Obs.csv|F,G;1,1;1,-1|not a standard deviation",
        DATA + "|a,b,F,G;0,0,1,1|there is no column Noise",
        DATA + "|a,b,Noise,F,G;0,40,0,1,1|outside its range -1 to 1",
        "WAVE2/Data4Emulatore.csv|a,b,Noise,F,G;0,0,0,1,1|wave 2 has no Obs.csv",
        "info.csv|info;a;b;1;many;3;0|numbers plainly"
      })
  void orchidasFilesThatDisagreeAreRefused(String file, String text, String message) {
    orchidas();
    put(file, text);
    assertRefused(attempt(), message);
  }

  @Test
  void nothingIsOverwritten() throws IOException {
    assertRefused(attempt(), "no such folder");
    put("notes", "none");
    assertRefused(attempt(), "neither High-Tune's");
    orchidas();
    Path mine = Fixtures.write(folder.resolve("new/targets.csv"), "mine");
    assertThat(attempt().err()).contains("targets.csv: this file exists");
    assertThat(mine).hasContent("mine");
    try (Stream<Path> files = Files.list(folder.resolve("new"))) {
      assertThat(files).containsExactly(mine);
    }
  }
}
