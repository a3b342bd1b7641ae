package dev.winnow.metric;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.base.Location;
import dev.winnow.collocate.Ensemble;
import dev.winnow.collocate.Member;
import dev.winnow.table.Design;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WaveRunsTest {
  private static WaveRuns wave(double[] parameter, String metric, double... values) {
    List<String> ids = IntStream.rangeClosed(1, values.length).mapToObj(String::valueOf).toList();
    double[][] rows =
        Arrays.stream(parameter).mapToObj(x -> new double[] {x}).toArray(double[][]::new);
    return new WaveRuns(
        new Design(Location.of("design.csv"), ids, true, rows),
        new Ensemble(ids.stream().map(id -> new Member(id, List.of())).toList(), Map.of()),
        List.of(new Output(new OutputId(metric, "", ""), values, 7)));
  }

  @Test
  void carriesThePlausibleRunsThatAreWholeAndNew() {
    WaveRuns earlier = wave(new double[] {0.1, 0.2, 0.3, 0.4}, "m", 1, Double.NaN, 3, 4);
    WaveRuns later = wave(new double[] {0.3, 0.6}, "m", 30, 60);
    WaveRuns all = later.with(later.usable(1, earlier, new int[] {1, 2, 3}));
    assertThat(all.design().ids()).containsExactly("1", "2", "w1-4");
    assertThat(all.design().values()[2]).containsExactly(0.4);
    assertThat(all.ensemble().members()).map(Member::id).isEqualTo(all.design().ids());
    assertThat(all.tabled().get(0).values()).containsExactly(30, 60, 4);
    assertThat(all.tabled().get(0).observed()).isEqualTo(7);
  }

  @Test
  void carriesNothingFromAWaveThatLacksAnOutput() {
    WaveRuns later = wave(new double[] {0.6}, "m", 60);
    assertThat(later.usable(1, wave(new double[] {0.1}, "other", 1), new int[] {0})).isEmpty();
  }
}
