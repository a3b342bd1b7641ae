package dev.winnow.example;

import dev.winnow.base.Supported;
import dev.winnow.example.BoundaryLayer.Clouds;
import dev.winnow.example.BoundaryLayer.Parameters;
import dev.winnow.example.BoundaryLayer.Setting;
import dev.winnow.simulator.Run;
import dev.winnow.simulator.Simulator;
import java.util.List;

/** Runs the cloud model in one column for four idealised cases, and gives twelve outputs. */
@Supported
public final class CloudColumn implements Simulator {
  static final Setting STRATOCUMULUS = new Setting(16, 0, 1, 7, 3e-6, 6, 0.45);
  static final Setting TRANSITION = new Setting(20, 0.07, 1, 7, 2e-6, 6, 0.3);
  static final Setting TRADES = new Setting(26, 0, 1, 8, 3e-6, 0, 0.35);
  static final Setting LAND = new Setting(22, 2, 0.25, 8, 0, 0, 0.6);

  @Override
  public void run(Run run) {
    outputs(parameters(run)).forEach(output -> output.giveTo(run));
  }

  static Parameters parameters(Run run) {
    return new Parameters(
        run.parameter("entrainment"),
        run.parameter("top_mixing"),
        run.parameter("decoupling"),
        run.parameter("spread"),
        run.parameter("plume_spread"),
        run.parameter("threshold"),
        run.parameter("rain_time"),
        run.parameter("evaporation"),
        run.parameter("radius"));
  }

  /** Returns each case's last state, in m, °C, g/kg, g/m² and mm a day. */
  static List<ExampleOutput> outputs(Parameters parameters) {
    BoundaryLayer deck = new BoundaryLayer(parameters, STRATOCUMULUS).advance(48);
    BoundaryLayer transition = new BoundaryLayer(parameters, TRANSITION).advance(72);
    BoundaryLayer trades = new BoundaryLayer(parameters, TRADES).advance(48);
    BoundaryLayer land = new BoundaryLayer(parameters, LAND).advance(8);
    Clouds sheet = deck.clouds();
    return List.of(
        new ExampleOutput("depth", "stratocumulus", deck.depth()),
        new ExampleOutput("liquid", "stratocumulus", 1000 * sheet.path()),
        new ExampleOutput("rain", "stratocumulus", Weather.SECONDS * sheet.rain()),
        new ExampleOutput("depth", "transition", transition.depth()),
        new ExampleOutput("cover", "transition", transition.clouds().cover()),
        new ExampleOutput("liquid", "transition", 1000 * transition.clouds().path()),
        new ExampleOutput("humidity", "trades", 1000 * trades.water()),
        new ExampleOutput("cover", "trades", trades.clouds().cover()),
        new ExampleOutput("rain", "trades", Weather.SECONDS * trades.clouds().rain()),
        new ExampleOutput("depth", "land", land.depth()),
        new ExampleOutput("theta", "land", land.theta()),
        new ExampleOutput("cover", "land", land.clouds().cover()));
  }
}
