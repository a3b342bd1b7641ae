package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import dev.winnow.study.ModelOutput;
import java.util.List;
import java.util.Map;

/**
 * The output of a wave's members.
 *
 * @param members those that were found, in the design's order
 * @param missing for each other id, in the design's order, the reason
 */
public record Ensemble(List<Member> members, Map<String, String> missing) {
  /**
   * Finds each member's output.
   *
   * @param ids the members' ids, in the design's row order
   * @param idsGiven whether the design has an id column, or its rows were numbered from 1
   */
  public static Ensemble find(
      Storage storage, ModelOutput output, List<String> ids, boolean idsGiven) {
    OutputFiles files = new OutputFiles(storage);
    String dimension = output.memberDimension();
    boolean perMember = output.pattern().name().contains(ModelOutput.MEMBER);
    if (perMember == (dimension != null)) {
      throw new InputException(
          output.pattern().toString(),
          "the output needs exactly one way to tell members apart.",
          "Either put {member} in the wave's output, or give its member_dimension.");
    }
    return dimension == null
        ? new MemberPattern(files, output.pattern()).find(ids, idsGiven)
        : new MemberDimension(storage, dimension, ids, idsGiven).find(files, output.pattern());
  }

  /** Returns the error for a design of so many rows that counts from 0, beside output from 1. */
  static InputException shifted(String place, int size) {
    return new InputException(
        place,
        Text.format(
            "the design's ids run from 0 to %d, but the output has no member 0 and has a member"
                + " %d.",
            size - 1, size),
        "Give the design a column named member, with the id of each row's run. If member 0 failed,"
            + " remove its row.");
  }

  /** Returns the error for output whose numbering would be joined to the wrong design rows. */
  static InputException unnumbered(String place, String id) {
    return new InputException(
        place,
        "the output has a member " + id + ", but the design has no ids, so it counts from 1.",
        "Add a column named member to the design, with the id of each row's run.");
  }
}
