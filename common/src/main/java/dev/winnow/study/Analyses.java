package dev.winnow.study;

import java.util.List;

/**
 * The settings of the analyses that follow history matching.
 *
 * @param sensitivityMethod one of {@link #SENSITIVITY_METHODS}
 * @param sensitivitySamples the size of that method's design; 0 for its default
 */
public record Analyses(
    CalibrationSettings calibration,
    String sensitivityMethod,
    AnalysisScope sensitivityScope,
    int sensitivitySamples) {

  public static final List<String> SENSITIVITY_METHODS = List.of("sobol", "morris", "oat", "r2");
}
