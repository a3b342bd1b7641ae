package dev.winnow.collocate;

import dev.winnow.base.StoredFile;
import dev.winnow.cf.field.Field;
import dev.winnow.cf.field.SiteLabels;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.Position;
import dev.winnow.cf.grid.UnstructuredGrid;
import dev.winnow.study.ObservationSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A member whose sites each have files of their own, which may cover different years.
 *
 * @param member with each file labelled by its site
 * @param sites all of them as one series with a cell for each, by which records find their site
 */
record SiteFiles(Member member, Series sites) {
  /**
   * Returns a member's sites, if it has several apart: those that {@code {site}} names, or else
   * files that each hold one series at another place. The latter go by the name in the file, or by
   * the file's own.
   */
  static Optional<SiteFiles> of(Headers headers, ObservationSet set) {
    List<VariablePart> parts = headers.parts(set.variable().names().get(0));
    if (parts.size() < 2 || !parts.stream().allMatch(SiteFiles::isOneSite)) {
      return Optional.empty();
    }
    Map<List<Object>, String> names = new LinkedHashMap<>();
    Map<String, VariablePart> firsts = new LinkedHashMap<>();
    Map<StoredFile, String> siteOfFile = new HashMap<>();
    for (String variable : set.variable().names()) {
      for (VariablePart part : headers.parts(variable)) {
        if (isOneSite(part)) {
          String name = names.computeIfAbsent(place(part), key -> name(part, names.values()));
          firsts.putIfAbsent(name, part);
          siteOfFile.put(part.file(), name);
        }
      }
    }
    if (parts.stream().map(SiteFiles::place).distinct().count() < 2) {
      return Optional.empty();
    }
    Member whole = headers.member();
    Member labelled =
        whole.relabelled(
            f -> {
              Member.Label own = whole.labels().get(f);
              return new Member.Label(
                  own.stream(), siteOfFile.getOrDefault(whole.files().get(f), own.site()));
            });
    return Optional.of(new SiteFiles(labelled, together(firsts)));
  }

  List<String> names() {
    return sites.first().field().sites().names();
  }

  private static boolean isOneSite(VariablePart part) {
    Grid grid = part.field().grid();
    return grid.rows() * grid.columns() == 1
        && (grid.centre(0, 0).isPresent() || !part.field().sites().names().isEmpty());
  }

  /** Returns what tells one site from another: its label, or else its position and any name. */
  private static List<Object> place(VariablePart part) {
    return part.label().site().isEmpty()
        ? List.of(part.field().grid().centre(0, 0), part.field().sites())
        : List.of(part.label().site());
  }

  private static String name(VariablePart part, Collection<String> taken) {
    SiteLabels own = part.field().sites();
    String name =
        own.names().isEmpty() || own.numbers()
            ? part.file().location().fileName().replaceFirst("(?<=.)\\.[^.]*$", "")
            : own.names().get(0);
    return taken.contains(name) ? part.file().location().name() : name;
  }

  private static Series together(Map<String, VariablePart> sites) {
    List<Optional<Position>> centres =
        sites.values().stream().map(part -> part.field().grid().centre(0, 0)).toList();
    Grid grid =
        UnstructuredGrid.sites(
            centres.stream().mapToDouble(at -> at.map(Position::lat).orElse(Double.NaN)).toArray(),
            centres.stream().mapToDouble(at -> at.map(Position::lon).orElse(Double.NaN)).toArray());
    VariablePart first = sites.values().iterator().next();
    Field field = first.field().at(grid, new SiteLabels(List.copyOf(sites.keySet()), false));
    return new Series(List.of(first.with(field, null, first.extras())), null);
  }
}
