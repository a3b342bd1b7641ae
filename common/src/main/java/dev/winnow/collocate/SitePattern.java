package dev.winnow.collocate;

import static dev.winnow.study.ModelOutput.MEMBER;
import static dev.winnow.study.ModelOutput.SITE;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.StoredFile;
import dev.winnow.table.Design;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the site's name from the path of a file whose pattern has {@code {site}} in it. */
public final class SitePattern {
  private static final Pattern TOKEN = Pattern.compile("\\[[^\\]]*]|\\{[^}]*}|.");

  private SitePattern() {}

  /** Returns the pattern that matches every site. */
  public static Location asGlob(Location pattern) {
    return pattern.withName(pattern.name().replace(SITE, "*"));
  }

  /** Returns the site of one of a member's files, or an empty string if the pattern has none. */
  static String site(Location pattern, String member, StoredFile file) {
    List<String> globs = List.of(pattern.name().split("/+"));
    List<String> names = List.of(file.location().name().split("/+"));
    for (int s = 0; s < globs.size(); s++) {
      String glob = globs.get(s);
      if (glob.contains(SITE)) {
        Matcher greedy = regex(glob, member, "(.+)", ".*?").matcher(names.get(s));
        Matcher sparing = regex(glob, member, "(.+?)", ".*").matcher(names.get(s));
        if (!greedy.matches() || !sparing.matches() || !greedy.group(1).equals(sparing.group(1))) {
          throw new InputException(
              pattern.toString(),
              "this does not show which part of " + names.get(s) + " is the site's name.",
              "Spell out what stands on each side of {site}.");
        }
        return greedy.group(1);
      }
    }
    return "";
  }

  private static Pattern regex(String glob, String member, String site, String any) {
    StringBuilder regex = new StringBuilder();
    for (Matcher token = TOKEN.matcher(glob); token.find(); ) {
      String text = token.group();
      regex.append(
          switch (text) {
            case SITE -> site;
            case MEMBER -> "0*" + Pattern.quote(Design.unpadded(member));
            case "*" -> any;
            case "?" -> ".";
            default -> text.length() == 1 ? Pattern.quote(text) : text.startsWith("[") ? "." : any;
          });
    }
    return Pattern.compile(regex.toString());
  }
}
