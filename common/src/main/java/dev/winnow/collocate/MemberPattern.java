package dev.winnow.collocate;

import static dev.winnow.study.ModelOutput.MEMBER;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.table.Design;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds members by a pattern with {@code {member}} in it. A wildcard next to the id may not carry
 * on its digits or letters, so {@code run_{member}*.nc} never gives {@code run_10.nc} to member 1.
 * An id that is a number may have more or fewer leading zeros in a name than in the design.
 */
final class MemberPattern {
  private static final Pattern TOKEN =
      Pattern.compile(Pattern.quote(MEMBER) + "|\\[[^\\]]*]|\\{[^}]*}|.");
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern SLASHES = Pattern.compile("/+");

  private final OutputFiles output;
  private final Location pattern;
  private final List<String> segments;

  /** For each number in the names that may be members', the ways in which they spell it. */
  private final Map<String, Set<String>> spellings = new HashMap<>();

  /**
   * A member's claim on a match, how the match spells its id, and where that starts in the first
   * name that holds it.
   */
  private record Claim(String id, String spelling, StoredFile match, int start) {
    boolean covers(Claim other) {
      return start <= other.start
          && start + spelling.length() >= other.start + other.spelling.length();
    }
  }

  MemberPattern(OutputFiles output, Location pattern) {
    this.output = output;
    this.pattern = pattern;
    this.segments = SLASHES.splitAsStream(pattern.name()).toList();
  }

  Ensemble find(List<String> ids, boolean idsGiven) {
    findSpellings();
    Map<String, List<Claim>> claims = new LinkedHashMap<>();
    Map<String, List<Claim>> exact = new LinkedHashMap<>();
    ids.forEach(id -> exact.put(id, claims(id, id)));
    exact.values().forEach(own -> add(own, claims));
    Set<String> taken = Set.copyOf(claims.keySet());
    Map<String, Long> alike =
        ids.stream().collect(Collectors.groupingBy(Design::unpadded, Collectors.counting()));
    exact.forEach(
        (id, own) -> {
          if (alike.getOrDefault(Design.unpadded(id), 0L) == 1) {
            add(respelled(id, own, taken), claims);
          }
        });
    Map<String, List<StoredFile>> owned = new HashMap<>();
    for (List<Claim> rivals : claims.values()) {
      Claim owner = owner(rivals);
      owned.computeIfAbsent(owner.id(), id -> new ArrayList<>()).add(owner.match());
    }
    List<Member> members = new ArrayList<>();
    Map<String, String> missing = new LinkedHashMap<>();
    for (String id : ids) {
      List<StoredFile> files = output.files(owned.getOrDefault(id, List.of()));
      if (files.isEmpty()) {
        missing.put(id, "no file matches " + of(id));
      } else {
        members.add(new Member(id, files));
      }
    }
    requireSameNumbering(ids, idsGiven, missing.keySet());
    return new Ensemble(members, missing);
  }

  private static void add(List<Claim> own, Map<String, List<Claim>> byMatch) {
    for (Claim claim : own) {
      byMatch.computeIfAbsent(claim.match().toString(), name -> new ArrayList<>()).add(claim);
    }
  }

  /** Lists the first folder whose names hold ids, so that no width has to be tried blindly. */
  private void findSpellings() {
    String name = pattern.name();
    int slash = name.indexOf('/', name.indexOf(MEMBER));
    String glob = (slash < 0 ? name : name.substring(0, slash)).replace(MEMBER, "*");
    for (StoredFile match : output.matches(pattern.withName(glob))) {
      for (Matcher digits = DIGITS.matcher(match.location().fileName()); digits.find(); ) {
        spellings
            .computeIfAbsent(Design.unpadded(digits.group()), number -> new TreeSet<>())
            .add(digits.group());
      }
    }
  }

  private Stream<String> spellings(String id) {
    return spellings.getOrDefault(Design.unpadded(id), Set.of()).stream();
  }

  /**
   * Returns the claims of a member whose files pad its id otherwise than the design does.
   *
   * @param exact its claims under the design's spelling
   * @param taken the matches that any member claims so, in which 01 may be a month and not an id
   */
  private List<Claim> respelled(String id, List<Claim> exact, Set<String> taken) {
    List<Claim> others =
        spellings(id)
            .filter(spelling -> !spelling.equals(id))
            .flatMap(spelling -> claims(id, spelling).stream())
            .filter(claim -> !taken.contains(claim.match().toString()))
            .toList();
    for (Claim other : others) {
      Claim first = exact.isEmpty() ? others.get(0) : exact.get(0);
      if (!other.spelling().equals(first.spelling())
          && (exact.isEmpty() || exact.stream().anyMatch(own -> differOnlyInZeros(own, other)))) {
        throw new InputException(
            pattern.toString(),
            Text.format("both %s and %s could be member %s.", first.match(), other.match(), id),
            "Move away the one that is not of this wave.");
      }
    }
    return exact.isEmpty() ? others : List.of();
  }

  private static boolean differOnlyInZeros(Claim one, Claim other) {
    return Stream.of(one, other)
            .map(claim -> DIGITS.matcher(claim.match().toString()))
            .map(digits -> digits.replaceAll(number -> Design.unpadded(number.group())))
            .distinct()
            .count()
        == 1;
  }

  /** Rows and files that count from different numbers would each meet their neighbour's. */
  private void requireSameNumbering(List<String> ids, boolean idsGiven, Set<String> missing) {
    String count = String.valueOf(ids.size());
    if (!idsGiven && missing.contains(count) && hasOutput("0")) {
      throw Ensemble.unnumbered(of("0").toString(), "0");
    }
    if (Design.countFromZero(ids)
        && missing.stream().map(Design::unpadded).anyMatch("0"::equals)
        && hasOutput(count)
        && !hasOutput(String.valueOf(ids.size() + 1))) {
      throw Ensemble.shifted(pattern.toString(), ids.size());
    }
  }

  private boolean hasOutput(String id) {
    return Stream.concat(Stream.of(id), spellings(id))
        .anyMatch(spelling -> !claims(id, spelling).isEmpty());
  }

  private Location of(String id) {
    return pattern.withName(pattern.name().replace(MEMBER, id));
  }

  private List<Claim> claims(String id, String spelling) {
    List<Claim> claims = new ArrayList<>();
    for (StoredFile match : output.matches(of(spelling))) {
      int start = start(spelling, match);
      if (start >= 0) {
        claims.add(new Claim(id, spelling, match, start));
      }
    }
    return claims;
  }

  /** Returns where the id first stands in a match, or -1 if it is only part of something longer. */
  private int start(String id, StoredFile match) {
    if (id.contains("/")) {
      return 0;
    }
    List<String> names = SLASHES.splitAsStream(match.location().name()).toList();
    int start = -1;
    for (int s = segments.size() - 1; s >= 0; s--) {
      if (segments.get(s).contains(MEMBER)) {
        Matcher name = regex(segments.get(s), id).matcher(names.get(s));
        if (!name.matches()) {
          return -1;
        }
        start = name.groupCount() > 0 ? name.start(1) : 0;
      }
    }
    return start;
  }

  /** Returns a pattern that accepts all that the glob does, except where the id runs on. */
  private static Pattern regex(String glob, String id) {
    StringBuilder regex = new StringBuilder();
    for (Matcher token = TOKEN.matcher(glob); token.find(); ) {
      String text = token.group();
      if (text.equals(MEMBER)) {
        boolean openBefore = glob.startsWith("*", token.start() - 1);
        boolean openAfter = glob.startsWith("*", token.end());
        regex.append(openBefore ? "(?<!" + sameKind(id.charAt(0)) + ")" : "");
        regex.append('(').append(Pattern.quote(id)).append(')');
        regex.append(openAfter ? "(?!" + sameKind(id.charAt(id.length() - 1)) + ")" : "");
      } else if (text.equals("*") || text.length() > 1) {
        regex.append(".*");
      } else {
        regex.append(text.equals("?") ? "." : Pattern.quote(text));
      }
    }
    return Pattern.compile(regex.toString());
  }

  private static String sameKind(char character) {
    return Character.isDigit(character) ? "\\d" : "\\p{L}";
  }

  /** Gives a file to the id that spells out the others', as {@code base_2} does {@code base}. */
  private Claim owner(List<Claim> rivals) {
    Claim longest =
        rivals.stream()
            .max(Comparator.comparingInt(claim -> claim.spelling().length()))
            .orElseThrow();
    for (Claim rival : rivals) {
      if (!longest.covers(rival)) {
        throw new InputException(
            longest.match().toString(),
            pattern + " gives this to both member " + rival.id() + " and " + longest.id() + ".",
            "Spell out what stands on each side of {member} in the wave's output.");
      }
    }
    return longest;
  }
}
