package dev.winnow.cli;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.exchange.DesignFormat;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.simulate.DesignProposer;
import dev.winnow.study.Loop;
import java.io.IOException;
import java.io.Writer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "design",
    description = "Proposes the members to run: a first design, or after a match the next.")
final class DesignVerb extends StudyVerb {
  @Option(
      names = "--members",
      paramLabel = "N",
      description = "How many. The default is the study's, or else ten for each parameter.")
  private @Nullable Integer members;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "How to fill the whole space: maximin or sobol. The default is the study's.")
  private @Nullable String method;

  @Option(
      names = "--wave",
      paramLabel = "N",
      description = "Draws from what this wave left. The default is the last.")
  private @Nullable Integer wave;

  @Option(names = "--whole-space", description = "Fills the whole space, even after a match.")
  private boolean wholeSpace;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "csv, high-tune or orchidas. The default is csv.")
  private String format = "csv";

  @Override
  void run(Session session, Writer out) throws IOException {
    DesignFormat form = Choice.of("--format", format, DesignFormat.class);
    Loop.Method filling = method == null ? null : Choice.of("--method", method, Loop.Method.class);
    if (members != null && (members < 1 || members > Loop.MAX_MEMBERS)) {
      throw new InputException(
          "--members " + members,
          "that is out of range.",
          Text.format("Give a number from 1 to %,d.", Loop.MAX_MEMBERS));
    }
    if (wholeSpace && wave != null) {
      throw new InputException(
          "design", "--whole-space and --wave ask for different designs.", "Give one of them.");
    }
    DesignProposer proposer = new DesignProposer(session);
    boolean first = wholeSpace || (wave == null && !proposer.followsMatch());
    if (!first && filling != null) {
      session
          .console()
          .warn("--method does nothing after a match. Add --whole-space to fill the whole space.");
    }
    DesignProposer.Proposal proposal =
        first ? proposer.first(members, filling) : proposer.next(members, wave);
    form.write(out, proposal.space(), proposal.wave(), proposal.design());
    session
        .console()
        .line(
            Text.format(
                "Drew %s from %s.",
                Text.count(proposal.design().length, "member"),
                first
                    ? "the whole space"
                        + (wholeSpace ? "" : ", as " + session.workspace().root() + " has no match")
                    : "the NROY space after wave " + (proposal.wave() - 1)));
  }
}
