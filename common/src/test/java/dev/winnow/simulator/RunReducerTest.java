package dev.winnow.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.base.Storage;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.MemberFailure;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import dev.winnow.metric.EofBasis;
import dev.winnow.simulator.RunReducer.Reading;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Recipe;
import dev.winnow.study.Study;
import dev.winnow.study.TableFormat;
import dev.winnow.study.read.StudyReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunReducerTest {
  @TempDir Path folder;

  /** Writes a and 3a for two days, and reports a². Above 0.8 it stops a day early. */
  private record TwoDays(
      Storage storage,
      TableFormat tables,
      List<ObservationSet> sets,
      List<Recipe> recipes,
      Path file)
      implements PointRunner {
    @Override
    public Map<String, EofBasis> bases() {
      return Map.of();
    }

    @Override
    public <R> R run(double[] point, Reader<R> reader) throws RunFailure {
      double a = point[0];
      Path own = file.resolveSibling(a + ".csv");
      Fixtures.write(
          own, "date,flux", "2010-06-01," + a, "2010-06-02," + (a > 0.8 ? "NaN" : 3 * a));
      try {
        return reader.read(
            new Member("run", List.of(Sketch.stored(own))),
            List.of(new Value("square", "", "", a * a)));
      } catch (MemberFailure e) {
        throw new RunFailure(e.getMessage());
      }
    }
  }

  @Test
  void aPilotSettlesTheRecordsAndALaterRunThatLacksOneFails() throws RunFailure {
    Fixtures.write(
        folder.resolve("obs.csv"),
        "lat,lon,time,value",
        "60,20,2010-06-01T12:00,1",
        "60,20,2010-06-02T12:00,2");
    Path file =
        Fixtures.write(
            folder.resolve("study.yaml"),
            "parameters: {a: {min: 0, max: 1}}",
            "observations: {tower: {path: obs.csv, value: value, variable: flux}}",
            "metrics: {mean: {of: tower, error: 1}}");
    Study study = StudyReader.read(new Storage(), Fixtures.location(file), List.of());
    PointRunner runner =
        new TwoDays(
            new Storage(),
            study.tables(),
            List.of(study.set("tower")),
            List.of(study.metrics().get("mean").recipe()),
            file);

    RunReducer reducer = RunReducer.settle(runner, new double[] {0.5});
    assertThat(reducer.outputs().get(0).observed()).isEqualTo(1.5);
    List<Reading> readings =
        reducer.read(List.of(new double[] {0.25}, new double[] {0.9}, new double[] {0.75}));
    assertThat(readings.get(0).values()).containsExactly(0.5, 0.0625);
    assertThat(readings.get(1).failure()).contains("no value at some records of mean");
    assertThat(readings.get(2).values()).containsExactly(1.5, 0.5625);
  }
}
