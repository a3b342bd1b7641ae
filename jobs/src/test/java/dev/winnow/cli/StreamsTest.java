package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A simulator that writes two experiments, through the whole command. */
class StreamsTest {
  @TempDir Path folder;

  @Test
  void aForcingIsTheDifferenceOfTwoStreamsInAWaveAndOnTheSimulator() throws IOException {
    Fixtures.write(
        folder.resolve("model.sh"),
        "printf 'date,flux\\n2000-01-01,%s\\n' \"$1\" > now.csv",
        "printf 'date,flux\\n1850-01-01,%s\\n' \"$2\" > then.csv");
    Project project =
        Toy.study(
            folder,
            Toy.PARAMETERS,
            "simulator:",
            "  command: [sh, '{study}/model.sh', '{a}', '{b}']",
            "  output: {pd: now.csv, pi: then.csv}",
            "metrics:",
            "  forcing: {variable: pd.flux - pi.flux, target: 0.5, error: 0.05}",
            "  before: {variable: flux, from: pi, target: 0.25, error: 0.05}",
            "design: {members: 10}",
            "match: {candidates: 20000}");
    project.run("match");
    // A parallelogram whose sides are each six errors.
    assertThat(project.wave(1).get("fraction").asDouble()).isCloseTo(0.09, within(0.01));

    project.run(
        "calibrate", "--on", "simulator", "--method", "lbfgsb", "--set", "calibrate.starts=1");
    Outcome.Row best = project.export("optimum").get(0);
    assertThat(best.number("a")).isCloseTo(0.75, within(0.005));
    assertThat(best.number("b")).isCloseTo(0.25, within(0.005));
  }
}
