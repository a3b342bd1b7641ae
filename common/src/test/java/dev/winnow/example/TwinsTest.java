package dev.winnow.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.example.ForestModel.Day;
import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TwinsTest {
  @Test
  void theSamplesAreWhatTheModelsMake(@TempDir Path folder) throws IOException {
    Twins.main(new String[] {folder.toString()});

    for (String file :
        List.of(
            "forest/tower.csv",
            "forest/tower-2006.csv",
            "forest/truth.csv",
            "clouds/targets.csv",
            "clouds/truth.csv",
            "forcing/zonal.csv",
            "forcing/truth.csv",
            "ocean/sites.csv",
            "ocean/chlorophyll.csv",
            "ocean/truth.csv")) {
      assertThat(folder.resolve(file))
          .hasSameBinaryContentAs(Fixtures.project("data-samples/" + file));
    }
  }

  /** The mean square of 730 standard normals is 1, with a standard deviation of √(2 / 730). */
  @Test
  void theTowersRecordsStateTheirOwnNoise() {
    List<Day> truth = new ForestModel(Twins.FOREST).run();
    List<String> lines = Twins.tower(new Random(2), 0);
    double squares = 0;
    for (int day = 0; day < 365; day++) {
      String[] cells = lines.get(day + 1).split(",", -1);
      squares += square(truth.get(day).nee(), cells[4], cells[5]);
      squares += square(truth.get(day).latentHeat(), cells[6], cells[7]);
    }

    assertThat(squares / 730).isCloseTo(1, within(3 * Math.sqrt(2.0 / 730)));
  }

  private static double square(double truth, String value, String sd) {
    return Math.pow((Double.parseDouble(value) - truth) / Double.parseDouble(sd), 2);
  }
}
