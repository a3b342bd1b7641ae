package dev.winnow.example;

import dev.winnow.base.Supported;
import dev.winnow.simulator.Run;
import dev.winnow.simulator.Simulator;
import java.io.IOException;

/** Runs the forest model for 2005 and 2006, and writes its daily fluxes to {@code forest.nc}. */
@Supported
public final class ForestSite implements Simulator {
  @Override
  public void run(Run run) throws IOException {
    ForestModel.Parameters parameters =
        new ForestModel.Parameters(
            run.parameter("vcmax"),
            run.parameter("sla"),
            run.parameter("leaf_life"),
            run.parameter("soil_resistance"),
            run.parameter("root_depth"),
            run.parameter("q10"));
    MemberWriter.write(run.folder().resolve("forest.nc"), new ForestModel(parameters).run());
  }
}
