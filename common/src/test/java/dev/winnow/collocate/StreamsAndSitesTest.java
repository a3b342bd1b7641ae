package dev.winnow.collocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import dev.winnow.study.ModelOutput;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.TableFormat;
import dev.winnow.study.read.StudyReader;
import dev.winnow.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Members with several streams, or with a file for each site. The values are read off the files.
 */
class StreamsAndSitesTest {
  private static final String EXPERIMENTS = "{pd: 'pd/{member}.nc', pi: 'pi/{member}.nc'}";

  @TempDir Path folder;

  private Sketch days(String name, int year, double first, int count) throws IOException {
    return new Sketch(folder.resolve(name))
        .axis(
            "time",
            "days since " + year + "-01-01",
            IntStream.range(0, count).asDoubleStream().toArray())
        .variable("v", "time", at -> first + at[0]);
  }

  private void site(String name, double lat, int year, double first) throws Exception {
    days(name, year, first, 3)
        .variable("lat", "", at -> lat)
        .with("units", "degrees_north")
        .variable("lon", "", at -> 5)
        .with("units", "degrees_east")
        .write();
  }

  private Trial trial(String settings, String output, String... records) {
    Fixtures.write(folder.resolve("design.csv"), "member", "1", "2");
    Fixtures.write(folder.resolve("obs.csv"), records);
    return new Trial(
        Fixtures.write(
            folder.resolve("study.yaml"),
            "observations: {o: {path: obs.csv, value: v, " + settings + "}}",
            "waves: [{design: design.csv, output: " + output + "}]"));
  }

  private double[] experiments(String settings) throws Exception {
    days("pd/1.nc", 2000, 10, 3).write();
    days("pi/1.nc", 1850, 3, 3).variable("only", "time", at -> 0).write();
    return trial(settings, EXPERIMENTS, "time,v", "2000-01-02,0").collocate("1").values();
  }

  @Test
  void aSetReadsOneStreamOrAnExpressionOfSeveralStepByStep() throws Exception {
    assertThat(experiments("from: pd")).containsExactly(11);
    assertThat(experiments("variable: pd.v - pi.v")).containsExactly(7);
    assertThat(experiments("from: pd, variable: v + pi.only - pi.v")).containsExactly(7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "variable: v | v is in several streams of the output: pd, pi",
        "from: p     | the output has no stream p. It has pd, pi",
        "from: pd, variable: only | there is no variable only"
      })
  void refusesAStreamThatIsInDoubt(String settings, String message) {
    assertThatThrownBy(() -> experiments(settings)).hasMessageContaining(message);
  }

  @Test
  void aMemberThatLacksAStreamIsMissing() throws Exception {
    days("pd/1.nc", 2000, 0, 1).write();
    days("pi/1.nc", 2000, 0, 1).write();
    days("pd/2.nc", 2000, 0, 1).write();
    ModelOutput output =
        new ModelOutput(
            Map.of(
                "pd",
                Fixtures.location(folder.resolve("pd/{member}.nc")),
                "pi",
                Fixtures.location(folder.resolve("pi/{member}.nc"))),
            null);
    Ensemble found = Ensemble.find(new Storage(), output, List.of("1", "2"), true);
    assertThat(found.members()).map(Member::id).containsExactly("1");
    assertThat(found.missing().get("2")).contains("pi/2.nc");
  }

  /** The towers stand 100 m apart, and the model ran them for different years. */
  @ParameterizedTest
  @CsvSource({
    "'1/{site}.nc', '{member}/{site}.nc'",
    "'1/{site}.nc', '{member}/*.nc'",
    "'1/{site}/out.nc', '{member}/{site}'",
    "'run_01_{site}.day.nc', 'run_{member}_{site}.day.nc'"
  })
  void recordsFindTheirSitesFileByName(String name, String pattern) throws Exception {
    site(name.replace("{site}", "AA-One"), 41, 2005, 10);
    site(name.replace("{site}", "BB_Two"), 41.001, 2010, 20);
    Trial trial =
        trial(
            "",
            "'" + pattern + "'",
            "site,lat,lon,time,v",
            "BB-Two,41,5,2010-01-03,0",
            "AA-One,41.001,5,2005-01-02,0",
            "CC-Six,41,5,2005-01-02,0",
            "AA-One,41.001,5,2010-01-02,0");
    Collocated found = trial.collocate("1");
    assertThat(found.values()).containsExactly(22, 11, Double.NaN, Double.NaN);
    assertThat(found.status()).endsWith(Status.OUTSIDE_GRID.code(), Status.OUTSIDE_TIME.code());
    assertThat(trial.warnings).singleElement().asString().contains("no site named CC-Six");
  }

  @Test
  void sitesSeriesNeedNoPositions() throws Exception {
    Fixtures.write(folder.resolve("1/north.csv"), "date,v", "2005-01-01,1", "2005-01-02,2");
    Fixtures.write(folder.resolve("1/south.csv"), "date,v", "2005-01-01,3", "2005-01-02,4");
    Trial trial =
        trial(
            "",
            "'{member}/{site}.csv'",
            "site,time,v",
            "south,2005-01-01T12:00,0",
            "north,2005-01-02T12:00,0");
    assertThat(trial.collocate("1").values()).containsExactly(3, 2);
  }

  @Test
  void aModelOnlySetHasEachSitesOwnSteps() throws Exception {
    site("1/a.nc", 41, 2005, 10);
    site("1/b.nc", 50, 2010, 20);
    Path file = Fixtures.write(folder.resolve("s.yaml"), "metrics: {m: {variable: v}}");
    ObservationSet set =
        StudyReader.read(new Storage(), Fixtures.location(file), List.of()).set("metrics.m");
    ModelOutput output =
        new ModelOutput(Fixtures.location(folder.resolve("{member}/{site}.nc")), null);
    List<Member> members = Ensemble.find(new Storage(), output, List.of("1"), true).members();
    List<Collocator> blocks = new ArrayList<>();
    List<String> sites = new ArrayList<>();
    RecordFeed.read(
        new Table.Source(new Storage(), TableFormat.DETECT, warning -> {}),
        set,
        members,
        null,
        (frame, records) -> {
          sites.add(records.sites()[0]);
          blocks.add(new Collocator(new Storage(), set, frame, records));
        });
    assertThat(sites).containsExactly("a", "b");
    assertThat(blocks.get(1).collocate(members.get(0)).values()).containsExactly(20, 21, 22);
  }
}
