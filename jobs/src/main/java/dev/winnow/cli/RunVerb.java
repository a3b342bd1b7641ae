package dev.winnow.cli;

import dev.winnow.base.Text;
import dev.winnow.pipeline.DryRun;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.StageInspector;
import dev.winnow.stage.core.Step;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Does everything that is out of date.")
final class RunVerb extends StageVerb {
  @Option(
      names = "--waves",
      paramLabel = "N",
      description = "Goes on to wave N, drawing and simulating waves beyond those listed.")
  private @Nullable Integer waves;

  @Option(names = "--dry-run", description = "Says what would be redone and why, and does nothing.")
  private boolean dryRun;

  RunVerb() {
    super(Step.REPORT);
  }

  @Override
  void run(Session session, Writer out) throws IOException {
    if (!dryRun) {
      super.run(session, out);
      return;
    }
    List<StageInspector.Item> stages = DryRun.of(session, waves);
    int width = stages.stream().mapToInt(item -> item.stage().length()).max().orElse(1);
    for (StageInspector.Item item : stages) {
      String fate = item.reason() == null ? "up to date" : "to do (" + item.reason() + ")";
      out.write(Text.format("%-" + width + "s  %s\n", item.stage(), fate));
    }
    long stale = stages.stream().filter(item -> item.reason() != null).count();
    out.write(
        stale == 0
            ? "\nA run would redo nothing.\n"
            : Text.format(
                "\nA run would do at most %,d of %s.\n",
                stale, Text.count(stages.size(), "stage")));
  }

  @Override
  @Nullable Integer waves() {
    return waves;
  }
}
