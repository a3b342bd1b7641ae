package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.Text;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What reaches the driver, and that what passes between tasks instead gives the same numbers. */
class DriverTest {
  private static final int MEMBERS = 3;

  @TempDir Path folder;

  /** The members' v is their number times the latitude. */
  private Project study(String name, String... metrics) throws Exception {
    Path own = folder.resolve(name);
    Fixtures.write(own.resolve("design.csv"), "member", "1", "2", "3");
    for (int m = 1; m <= MEMBERS; m++) {
      int member = m;
      new Sketch(own.resolve("runs/" + m + ".nc"))
          .axis("lat", "degrees_north", 0, 32)
          .axis("lon", "degrees_east", 0, 32)
          .variable("v", "lat lon", at -> member * 32 * at[0])
          .write();
    }
    return Toy.study(
        own,
        "observations: {casts: {path: 'obs?.csv', value: v}}",
        "metrics: {" + String.join(", ", metrics) + "}",
        "waves: [{design: design.csv, output: 'runs/{member}.nc'}]");
  }

  /**
   * Writes profiles at heights of 10, 20 and 40 m and latitudes of 1, 2 and 4, whose top lies in
   * another block than the rest. Every third has no observed value, and s1 has a level twice.
   */
  private static void observe(Project project, int profiles) {
    List<String> low = new ArrayList<>(List.of("site,lat,lon,height,v"));
    List<String> high = new ArrayList<>(List.of("site,lat,lon,height,time,v"));
    for (int p = 0; p < profiles; p++) {
      String value = p % 3 == 0 ? "NA" : "7";
      low.add("s" + p + ",1,8,10," + value);
      low.add("s" + p + ",2,8,20," + value);
      high.add("s" + p + ",4,8,40,," + value);
    }
    low.add("s1,2,8,20,7");
    Fixtures.write(project.study().resolveSibling("obs1.csv"), low.toArray(String[]::new));
    Fixtures.write(project.study().resolveSibling("obs2.csv"), high.toArray(String[]::new));
  }

  /** Reduces, and returns the bytes of the largest result that a task sent to the driver. */
  private static long largestResult(Project project, int dropped) throws Exception {
    project.run("collocate");
    AtomicLong largest = new AtomicLong();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd task) {
            largest.accumulateAndGet(task.taskMetrics().resultSize(), Math::max);
          }
        };
    Project.SPARK.listenerBus().waitUntilEmpty();
    Project.SPARK.addSparkListener(listener);
    try {
      Outcome outcome = project.run("reduce");
      assertThat(outcome.err())
          .contains(
              Text.format("min_records drops %,d outputs", dropped),
              Text.format("and %,d more", dropped - Text.LISTED));
      Project.SPARK.listenerBus().waitUntilEmpty();
    } finally {
      Project.SPARK.removeSparkListener(listener);
    }
    return largest.get();
  }

  @Test
  @Tag("slow")
  void tasksReturnNoMoreForMoreRecords() throws Exception {
    List<Long> bytes = new ArrayList<>();
    for (int profiles : new int[] {30, 69_000}) {
      Project project =
          study(
              "of" + profiles,
              "column: {of: casts, where: {lat: [0, 9]}, weight: thickness, reduce: sum}",
              "full: {of: casts, by: site, min_records: 4}");
      observe(project, profiles);
      int used = profiles * 2 / 3;
      bytes.add(largestResult(project, used - 1));

      assertThat(project.wave(1).at("/records/column/used").asInt()).isEqualTo(3 * used + 1);
      assertThat(project.export("metrics"))
          .hasSize(2 * MEMBERS)
          .allSatisfy(
              row -> {
                // The layers are 10, 15 and 20 m thick.
                double expected =
                    row.text("metric").equals("column") ? used * (10 + 2 * 15 + 4 * 20.0) : 9 / 4.0;
                assertThat(row.number("value"))
                    .isCloseTo(row.number("member") * expected, within(1e-6));
              });
    }
    assertThat(bytes.get(0)).isPositive();
    assertThat(bytes.get(1)).isLessThan(bytes.get(0) + 1000);
  }
}
