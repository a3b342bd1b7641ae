package dev.winnow.diagnosis;

import dev.winnow.metric.OutputId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A wave's diagnosis in brief, as {@code summary.json} holds it. Its lists are cut short.
 *
 * @param space {@link #REMAINS}, {@link #EMPTIED} or {@link #ALREADY_EMPTY}
 * @param outputs what the outputs do; null if nothing reaches the wave
 * @param conflict why the space is empty, or which target strains one that is not
 * @param bestRuns the wave's own best runs
 * @param forecasts outputs with no target, over what reaches the wave and what it leaves
 * @param readmit if runs that an earlier wave had ruled out proved good, what to do about it
 */
public record Diagnosis(
    String space,
    @Nullable Outputs outputs,
    @Nullable Conflict conflict,
    List<RankedRun> bestRuns,
    List<Forecast> forecasts,
    @Nullable String readmit) {
  public static final String REMAINS = "remains";
  public static final String EMPTIED = "emptied";
  public static final String ALREADY_EMPTY = "already empty";

  /** The length of the longest list in a summary. */
  public static final int MAX_NAMED = 10;

  /**
   * How many outputs have each verdict, and what more runs could do.
   *
   * @param unmatched those never matched, the farthest first
   * @param emulatorDominated how many have more emulator variance than error variance
   * @param doubtful the share of the NROY space that only the emulators' variance keeps
   */
  public record Outputs(
      int useful,
      int uninformative,
      int neverMatched,
      List<OutputId> unmatched,
      int emulatorDominated,
      @Nullable Double doubtful,
      boolean anotherWaveHelps) {}
}
