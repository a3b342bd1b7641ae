package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import dev.winnow.study.ModelOutput;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The output of a wave's members.
 *
 * @param members those that were found, in the design's order
 * @param missing for each other id, in the design's order, the reason
 */
public record Ensemble(List<Member> members, Map<String, String> missing) {
  /**
   * Finds each member's output. One that lacks any stream is missing.
   *
   * @param ids the members' ids, in the design's row order
   * @param idsGiven whether the design has an id column, or its rows were numbered from 1
   */
  public static Ensemble find(
      Storage storage, ModelOutput output, List<String> ids, boolean idsGiven) {
    Map<String, List<Member>> streams = new HashMap<>();
    Map<String, String> reasons = new HashMap<>();
    output
        .streams()
        .forEach(
            (name, pattern) -> {
              Ensemble found =
                  find(
                      storage,
                      SitePattern.asGlob(pattern),
                      output.memberDimension(),
                      ids,
                      idsGiven);
              found.missing.forEach(reasons::putIfAbsent);
              for (Member member : found.members) {
                streams
                    .computeIfAbsent(member.id(), id -> new ArrayList<>())
                    .add(member.labelled(name, pattern));
              }
            });
    List<Member> members = new ArrayList<>();
    Map<String, String> missing = new LinkedHashMap<>();
    for (String id : ids) {
      if (reasons.containsKey(id)) {
        missing.put(id, reasons.get(id));
      } else {
        members.add(Member.joined(id, Objects.requireNonNull(streams.get(id))));
      }
    }
    return new Ensemble(members, missing);
  }

  private static Ensemble find(
      Storage storage,
      Location pattern,
      @Nullable String dimension,
      List<String> ids,
      boolean idsGiven) {
    OutputFiles files = new OutputFiles(storage);
    boolean perMember = pattern.name().contains(ModelOutput.MEMBER);
    if (perMember == (dimension != null)) {
      throw new InputException(
          pattern.toString(),
          "the output needs exactly one way to tell members apart.",
          "Either put {member} in the wave's output, or give its member_dimension.");
    }
    return dimension == null
        ? new MemberPattern(files, pattern).find(ids, idsGiven)
        : new MemberDimension(storage, dimension, ids, idsGiven).find(files, pattern);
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
