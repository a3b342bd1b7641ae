package dev.winnow.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RankedRunTest {
  private static final OutputId A = new OutputId("a", "", "");
  private static final OutputId B = new OutputId("b", "", "");

  @Test
  void runsAreRankedByTheirWorstErrorButTheMoreFullyJudgedFirst() {
    List<Output> outputs =
        List.of(
            new Output(A, new double[] {13, 10, 11}, 0),
            new Output(B, new double[] {0, Double.NaN, -1}, 0),
            new Output(new OutputId("untargeted", "", ""), new double[] {9, 9, 9}, 0));
    Map<OutputId, Target> targets = Map.of(A, new Target(A, 10, 1), B, new Target(B, 0, 0.5));
    assertThat(
            IntStream.range(0, 3)
                .mapToObj(m -> RankedRun.judge(1, "m" + m, m, Map.of(), outputs, targets).run())
                .sorted(RankedRun.BEST_FIRST))
        .extracting(RankedRun::member, RankedRun::worstError, RankedRun::worst, RankedRun::missing)
        .containsExactly(tuple("m2", 2.0, B, 0), tuple("m0", 3.0, A, 0), tuple("m1", 0.0, A, 1));
  }
}
