package dev.winnow.emulator.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.study.Study;
import dev.winnow.study.read.StudyReader;
import dev.winnow.table.Design;
import dev.winnow.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainingPlanTest {
  private static final List<String> USABLE = List.of("1", "2", "3", "5", "6", "7");

  @TempDir Path folder;

  private TrainingPlan plan(String emulator, List<String> members) {
    Path design =
        Fixtures.write(
            folder.resolve("design.csv"),
            "member,a,batch,split",
            "1,10,x,train",
            "2,12,x,test",
            "3,14,y,",
            "4,15,y,test",
            "5,16,z,TRUE",
            "6,18,z,0",
            "7,20,x,no");
    Path file =
        Fixtures.write(
            folder.resolve("study.yaml"),
            "parameters: {a: {min: 10, max: 20}}",
            "waves: [{design: design.csv, results: results.csv}]",
            "emulator: " + emulator);
    Study study = StudyReader.read(new Storage(), Fixtures.location(file), List.of());
    Table.Source tables = new Table.Source(new Storage(), study.tables(), warning -> {});
    return new TrainingPlan(
        study,
        study.wave(1),
        tables,
        Design.read(tables, Fixtures.location(design), study.space(), study.file()),
        members);
  }

  @Test
  void theDesignAndItsLabelsFollowTheUsableMembers() {
    TrainingPlan plan = plan("{validation: {groups: batch}}", USABLE);
    assertThat(Stream.of(plan.design()).mapToDouble(row -> row[0]).toArray())
        .containsExactly(new double[] {0, 0.2, 0.4, 0.6, 0.8, 1}, within(1e-12));
    assertThat(plan.of("m").folds().of()).containsExactly(0, 0, 1, 2, 2, 0);
    assertThat(plan("{validation: {holdout: split}}", USABLE).of("m").folds().of())
        .containsExactly(-1, 0, -1, 0, -1, -1);
  }

  @Test
  void refusesTooFewMembersAndAColumnThatMarksNone() {
    assertThatThrownBy(() -> plan("{}", USABLE.subList(0, 4)))
        .hasMessageContaining("too few members: 4 can be used");
    assertThatThrownBy(() -> plan("{validation: {holdout: batch}}", USABLE).of("m"))
        .hasMessageContaining("batch should mark the members to hold out");
  }

  @Test
  void anOutputTakesTheNoiseOfItsSiteOrElseTheMetricsOnlyOne() {
    double[] own = {1};
    double[] common = {2};
    List<Output> outputs =
        List.of(
            new Output(new OutputId("m", "here", ""), new double[1], 0),
            new Output(new OutputId("m", "there", ""), new double[1], 0),
            new Output(new OutputId("sd", "here", ""), own, 0),
            new Output(new OutputId("sd", "", ""), common, 0));
    Map<String, List<MetricTrainer.Job>> jobs = plan("{noise: sd}", USABLE).jobs(outputs);
    assertThat(jobs).containsOnlyKeys("m");
    assertThat(jobs.get("m")).map(MetricTrainer.Job::noise).containsExactly(own, common);
  }
}
