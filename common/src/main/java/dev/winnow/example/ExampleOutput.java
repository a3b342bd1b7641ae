package dev.winnow.example;

import dev.winnow.simulator.Run;

/** One output of a simulator that reduces its own run. */
record ExampleOutput(String metric, String site, double value) {
  void giveTo(Run run) {
    run.result(metric, site, "", value);
  }
}
