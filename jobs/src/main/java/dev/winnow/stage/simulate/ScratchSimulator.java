package dev.winnow.stage.simulate;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.MemberFailure;
import dev.winnow.metric.EofBasis;
import dev.winnow.simulator.PointRunner;
import dev.winnow.simulator.RunFailure;
import dev.winnow.simulator.Trial;
import dev.winnow.simulator.Value;
import dev.winnow.space.Space;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Recipe;
import dev.winnow.study.TableFormat;
import dev.winnow.workspace.Fingerprint;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.TaskContext;

/**
 * Runs a study's simulators on one parameter vector, in scratch folders. Tasks carry it.
 *
 * @param sets those at whose records the model's output is collocated
 */
public record ScratchSimulator(
    Storage storage,
    TableFormat tables,
    long seed,
    Space space,
    List<MemberRunner> runners,
    List<ObservationSet> sets,
    List<Recipe> recipes,
    Map<String, EofBasis> bases)
    implements PointRunner {

  /** Returns the name of the run at a point. */
  public static String key(double[] point) {
    return new Fingerprint().addNumbers(point).finish();
  }

  @Override
  public <R> R run(double[] point, Reader<R> reader) throws RunFailure {
    Trial trial = Trial.of(seed, 0, key(point).substring(0, 12), space, space.fromUnit(point));
    TaskContext task = TaskContext.get();
    try {
      Path scratch = Files.createTempDirectory("winnow-run-").toAbsolutePath();
      try {
        List<Member> files = new ArrayList<>();
        List<Value> results = new ArrayList<>();
        for (MemberRunner runner : runners) {
          Path folder =
              runners.size() == 1
                  ? scratch
                  : Files.createDirectory(
                      scratch.resolve(MemberRunner.fileName(runner.spec().name())));
          MemberMarker marker = runner.attempt(trial, folder, task::isInterrupted);
          if (!marker.finished()) {
            String last =
                marker.lastLine().isEmpty()
                    ? ""
                    : "; its log ends with " + Text.quoted(marker.lastLine());
            throw new RunFailure(marker.failure() + last);
          }
          files.add(runner.output(trial, new Location(folder.toString(), "")));
          results.addAll(marker.results());
        }
        return reader.read(Member.joined(trial.member(), files), results);
      } catch (MemberFailure e) {
        throw new RunFailure(String.valueOf(e.getMessage()));
      } finally {
        MemberFolder.delete(scratch);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot use a scratch folder for the model", e);
    }
  }
}
