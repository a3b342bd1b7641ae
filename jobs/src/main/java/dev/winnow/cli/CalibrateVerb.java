package dev.winnow.cli;

import dev.winnow.analysis.Calibrator;
import dev.winnow.posterior.SamplerType;
import dev.winnow.stage.core.Session;
import dev.winnow.workspace.Summary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "calibrate", description = "Finds the posterior, or the best estimate.")
final class CalibrateVerb extends AnalysisVerb {
  @Option(
      names = "--method",
      paramLabel = "NAME",
      description = "abc, hmc, smc, lbfgsb or ga. The default is smc.")
  private @Nullable String method;

  CalibrateVerb() {
    super("calibrate", SamplerType.keys());
  }

  @Override
  @Nullable String method() {
    return method;
  }

  @Override
  Summary analyse(Session session) {
    return Calibrator.run(session);
  }
}
