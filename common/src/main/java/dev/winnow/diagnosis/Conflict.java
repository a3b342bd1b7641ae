package dev.winnow.diagnosis;

import dev.winnow.metric.OutputId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The targets that cannot be met together, and the discrepancies that would reconcile them. An
 * earlier wave's implausibility is scaled by the last cutoff over its own, so that one cutoff
 * serves for all.
 *
 * @param point the least implausible point, in physical units
 * @param implausibility the value that decides it
 * @param outputs outputs that together rule out everything; none if some point is plausible
 * @param size how many of those there are
 * @param smallest whether every smaller set was found to leave a point
 * @param suspects the outputs to doubt, the likeliest first
 * @param suspected how many of those there are
 * @param together whether the suspects must all be relaxed, and are not alternatives
 * @param tau a count of outputs above the cutoff that would leave a point, if none is left
 * @param byChance whether the errors of so many outputs explain an empty space, so none is suspect
 */
public record Conflict(
    Map<String, Object> point,
    double implausibility,
    List<OutputId> outputs,
    int size,
    boolean smallest,
    List<Suspect> suspects,
    int suspected,
    boolean together,
    @Nullable Integer tau,
    boolean byChance) {

  /**
   * An output whose removal eases the conflict.
   *
   * @param misfit the least χ² of the others
   * @param without the least implausibility once it is removed
   * @param leading whether it is the first suspect, or as likely as the first
   * @param remedy what would restore an empty space
   */
  public record Suspect(
      OutputId output, double misfit, double without, boolean leading, @Nullable Remedy remedy) {}

  /**
   * A further error, as a standard deviation in the output's units, to add in quadrature.
   *
   * @param least what leaves a single point
   * @param discrepancy what leaves a region
   * @param key the study's key to set
   * @param value its value, which includes the discrepancy that the study has already
   */
  public record Remedy(double least, double discrepancy, String key, String value) {}

  /** Returns this with its lists cut short. */
  public Conflict brief() {
    return new Conflict(
        point,
        implausibility,
        outputs.stream().limit(Diagnosis.MAX_NAMED).toList(),
        size,
        smallest,
        suspects.stream().limit(Diagnosis.MAX_NAMED).toList(),
        suspected,
        together,
        tau,
        byChance);
  }
}
