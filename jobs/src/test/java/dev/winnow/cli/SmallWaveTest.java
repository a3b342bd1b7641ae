package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.fixture.Fixtures;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A few more runs on top of many. The outputs are x = a, and y = sin(9 b) with no target. */
class SmallWaveTest {
  @TempDir Path folder;

  private Project study(int members, String reuse) {
    Toy.design(folder, "x,y", (a, b) -> a, (a, b) -> Math.sin(9 * b));
    List<String> lines = new ArrayList<>(List.of("member,a,b,x,y"));
    for (int m = 0; m < members; m++) {
      double a = 0.37 + 0.26 * (m * 3 % members) / members;
      double b = (m + 0.3) / members / 3;
      lines.add("n" + m + "," + a + "," + b + "," + a + "," + Math.sin(9 * b));
    }
    Fixtures.write(folder.resolve("later.csv"), lines.toArray(String[]::new));
    return Toy.study(
        folder,
        Toy.PARAMETERS,
        "metrics: {x: {target: 0.5, error: 0.05}, y: {}}",
        "waves: [{design: design.csv}, {design: later.csv, reuse: " + reuse + "}]",
        "match: {candidates: 10000}");
  }

  @Test
  void aWaveTooSmallToTrainAloneTrainsOnEveryEarlierRun() {
    Project project = study(2, "all");
    project.run("match");
    assertThat(project.run("export", "metrics", "--wave", 2).rows())
        .filteredOn(row -> row.text("metric").equals("x"))
        .hasSize(Toy.MEMBERS + 2);
  }

  /** The later runs have b below a third, so their emulator cannot know the rest of the curve. */
  @Test
  void aSmallWaveLeavesAForecastAsTheEarlierRunsHaveIt() {
    Project project = study(8, "false");
    project.run("match");
    double mean = (1 - Math.cos(9)) / 9;
    double sd = Math.sqrt(0.5 - Math.sin(18) / 36 - mean * mean);
    assertThat(project.export("forecasts"))
        .filteredOn(row -> row.text("metric").equals("y") && row.text("when").equals("after"))
        .singleElement()
        .satisfies(
            row -> {
              assertThat(row.number("nroy_wave")).isEqualTo(2);
              assertThat(row.number("mean")).isCloseTo(mean, within(0.04));
              assertThat(row.number("sd")).isCloseTo(sd, within(0.03));
            });

    assertThat(project.run("calibrate", "--method", "abc").out())
        .contains("Outputs with no target");
    Outcome.Row y = project.export("fit").get(1);
    assertThat(y.text("metric")).isEqualTo("y");
    assertThat(y.number("target")).isNaN();
    assertThat(y.number("mean")).isCloseTo(mean, within(0.06));
    assertThat(y.number("sd")).isCloseTo(sd, within(0.03));
  }
}
