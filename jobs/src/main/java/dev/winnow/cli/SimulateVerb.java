package dev.winnow.cli;

import dev.winnow.base.Secrets;
import dev.winnow.base.Text;
import dev.winnow.pipeline.Pipeline;
import dev.winnow.stage.core.Session;
import dev.winnow.workspace.Summary;
import java.io.IOException;
import java.io.Writer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = "Runs the model on a wave's members, but for those that have finished.")
final class SimulateVerb extends StudyVerb {
  @Option(
      names = "--wave",
      paramLabel = "N",
      description = "The wave, drawn if need be. The default is the latest that has a design.")
  private @Nullable Integer wave;

  @Override
  void run(Session session, Writer out) throws IOException {
    Pipeline.Simulated done = Pipeline.simulate(session, wave);
    out.write(
        Text.format(
            "Wave %d: %,d of %s finished; %s made now.\n",
            done.wave(),
            done.members() - done.failed().size(),
            Text.count(done.members(), "member"),
            Text.count(done.ran(), "run")));
    for (Summary.Dropped failed : done.failed()) {
      out.write("  member " + failed.member() + " failed: " + Secrets.hide(failed.reason()) + "\n");
    }
    out.write("The members are in " + Secrets.hide(done.folder()) + "\n");
  }
}
