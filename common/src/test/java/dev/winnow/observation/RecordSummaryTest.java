package dev.winnow.observation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.collocate.Trial;
import dev.winnow.fixture.Fixtures;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordSummaryTest {
  @TempDir Path folder;

  @Test
  void saysHowEachCoordinateWasUnderstood() {
    Fixtures.write(
        folder.resolve("obs.csv"),
        "site,lat,lon,time,pressure (hPa),v [K]",
        "a,10,20,2001-01,850,280",
        "b,12.5,20,2001-02,500,250");
    Trial trial =
        new Trial(
            Fixtures.write(
                folder.resolve("study.yaml"),
                "observations: {o: {path: obs.csv, value: v}}",
                "waves: [{design: design.csv, output: '{member}.nc'}]"));
    RecordSummary summary = new RecordSummary();
    summary.add(trial.frames.get(0), trial.blocks.get(0));
    assertThat(summary.phrases().values())
        .containsExactly(
            "intervals of 28 d to 31 d from 2001-01-01T00:00:00 to 2001-03-01T00:00:00 UTC, in the"
                + " proleptic_gregorian calendar",
            "2 sites, 10 to 12.5 north, 20 east",
            "pressure 50000 to 85000 Pa",
            "250 to 280 in K");
  }
}
