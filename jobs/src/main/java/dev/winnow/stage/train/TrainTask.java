package dev.winnow.stage.train;

import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.training.MetricTrainer;
import dev.winnow.emulator.training.Skill;
import dev.winnow.emulator.training.Trained;
import dev.winnow.emulator.training.WaveSkill.Score;
import dev.winnow.metric.OutputId;
import dev.winnow.stage.tables.EmulatorTable;
import dev.winnow.stage.tables.ValidationTable;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Summary.Unfitted;
import dev.winnow.workspace.Summary.Work;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.commons.math3.stat.descriptive.moment.Skewness;
import org.jspecify.annotations.Nullable;

/**
 * A Spark task that trains some of a wave's emulators. Those that an earlier training has are
 * copied.
 *
 * @param keys each output's key, in the order of the pieces
 */
record TrainTask(int part, List<String> members, List<Piece> pieces, Map<OutputId, String> keys)
    implements Serializable {
  /** Outputs that are trained together, and so are all copied or all trained. */
  record Piece(MetricTrainer training, List<MetricTrainer.Job> jobs) implements Serializable {}

  /** An output as the workspace holds it. */
  sealed interface Stored {}

  record Fitted(EmulatorState state, ValidationTable.Entry check) implements Stored {}

  record Failed(String reason) implements Stored {}

  record Outcome(List<Score> scores, List<Unfitted> unfitted, Work work) implements Serializable {}

  Outcome run(
      Folder folder, @Nullable EarlierEmulators earlier, Function<Piece, List<Trained>> trainer) {
    Map<OutputId, Stored> all = new HashMap<>(earlier == null ? Map.of() : earlier.read(keys));
    int made = 0;
    for (Piece piece : pieces) {
      if (!piece.jobs().stream().allMatch(job -> all.containsKey(job.output().id()))) {
        trainer.apply(piece).forEach(output -> all.put(output.id(), stored(output)));
        made += piece.jobs().size();
      }
    }
    Outcome outcome =
        new Outcome(new ArrayList<>(), new ArrayList<>(), new Work(made, keys.size() - made));
    Map<OutputId, EmulatorState> states = new LinkedHashMap<>();
    Map<OutputId, ValidationTable.Entry> checks = new LinkedHashMap<>();
    for (OutputId id : keys.keySet()) {
      Stored output = Objects.requireNonNull(all.get(id));
      if (output instanceof Fitted fitted) {
        ValidationTable.Entry check = fitted.check();
        states.put(id, fitted.state());
        checks.put(id, check);
        Skill skill = Skill.of(check.values(), check.mean(), check.sd());
        outcome
            .scores()
            .add(
                new Score(
                    id,
                    skill,
                    check.status(),
                    check.inflation(),
                    new Skewness().evaluate(check.values())));
      } else if (output instanceof Failed failed) {
        outcome.unfitted().add(new Unfitted(id.metric(), id.site(), id.part(), failed.reason()));
      }
    }
    EmulatorTable.write(folder, part, states);
    ValidationTable.write(folder, part, checks);
    return outcome;
  }

  private Stored stored(Trained output) {
    return output instanceof Trained.Validated fitted
        ? new Fitted(fitted.emulator().state(), ValidationTable.Entry.of(fitted, members))
        : new Failed(((Trained.Failed) output).reason());
  }
}
