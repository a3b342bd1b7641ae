package dev.winnow.collocate;

import static dev.winnow.study.ModelOutput.MEMBER;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.study.ObservationSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The runs of another model that give a model-only metric its target.
 *
 * @param set their files, and how to sample them
 * @param runs in order of id; an id starts with a word that sets it apart from the members'
 */
public record References(ObservationSet set, List<Member> runs) {
  private static final Pattern TOKEN =
      Pattern.compile(Pattern.quote(MEMBER) + "|\\[[^\\]]*]|\\{[^}]*}|.");
  private static final Pattern SLASHES = Pattern.compile("/+");

  /** Finds a set's reference runs, if it has any: one for each id, or else for each match. */
  public static Optional<References> find(Storage storage, ObservationSet of) {
    ObservationSet set = of.reference();
    if (set == null) {
      return Optional.empty();
    }
    Location pattern = set.path();
    OutputFiles output = new OutputFiles(storage);
    Map<String, List<StoredFile>> matches = new TreeMap<>();
    for (StoredFile match : output.matches(pattern.withName(pattern.name().replace(MEMBER, "*")))) {
      matches.computeIfAbsent(id(set, match), id -> new ArrayList<>()).add(match);
    }
    if (matches.isEmpty()) {
      throw new InputException(
          pattern.toString(), "no file matches this.", "Correct " + set.key() + ".");
    }
    List<Member> runs = new ArrayList<>();
    matches.forEach((id, own) -> runs.add(new Member("reference " + id, output.files(own))));
    return Optional.of(new References(set, runs));
  }

  /** Returns what stands for the member in a match, or else its names from the first wildcard. */
  private static String id(ObservationSet set, StoredFile match) {
    List<String> globs = SLASHES.splitAsStream(set.path().name()).toList();
    List<String> all = SLASHES.splitAsStream(match.location().name()).toList();
    int varied = globs.size() - 1;
    for (int s = globs.size() - 1; s >= 0; s--) {
      if (globs.get(s).contains(MEMBER)) {
        return member(set, globs.get(s), all.get(all.size() - globs.size() + s));
      }
      varied = globs.get(s).matches(".*[*?\\[{].*") ? s : varied;
    }
    return String.join("/", all.subList(all.size() - globs.size() + varied, all.size()));
  }

  private static String member(ObservationSet set, String glob, String name) {
    StringBuilder regex = new StringBuilder();
    for (Matcher token = TOKEN.matcher(glob); token.find(); ) {
      String text = token.group();
      if (text.equals(MEMBER)) {
        regex.append("(.+?)");
      } else if (text.equals("?") || text.matches("\\[.+")) {
        regex.append('.');
      } else {
        regex.append(text.equals("*") || text.length() > 1 ? ".*" : Pattern.quote(text));
      }
    }
    Matcher id = Pattern.compile(regex.toString()).matcher(name);
    if (glob.contains("*" + MEMBER) || glob.contains(MEMBER + "*") || !id.matches()) {
      throw new InputException(
          set.path().toString(),
          "this does not show which part of " + name + " is the run's id.",
          "Spell out what stands on each side of {member} in " + set.key() + ".");
    }
    return id.group(1);
  }

  /** Refuses a run that has no values, or whose steps cover less than another's. */
  public void requireComplete(StatusCounts statusCounts) {
    statusCounts.requireEqualLengths(set.path().toString(), set.name());
    requireNone(statusCounts.failures(set.name()));
  }

  /** Refuses the first of these failures, given each failed run's reason. */
  public void requireNone(Map<String, String> failures) {
    Optional<String> first = failures.keySet().stream().min(Comparator.naturalOrder());
    if (first.isPresent()) {
      throw failed(first.get(), String.valueOf(failures.get(first.get())));
    }
  }

  /** Returns the error for a failed run, which cannot be dropped without moving the target. */
  public InputException failed(String id, String reason) {
    return new InputException(
        set.path().toString(),
        id + " has failed: " + reason + ".",
        "Mend or remove that run, or say how to read it in " + set.key() + ".");
  }
}
