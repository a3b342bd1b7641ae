package dev.winnow.simulator;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.Study;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks that a command's placeholders all stand for something, and that nothing is left out. */
final class PlaceholderCheck {
  private static final List<String> BUILT_IN =
      List.of("member", "folder", "parameters", "study", "seed");

  private final Study study;
  private final SimulatorSpec spec;
  private final List<String> known = new ArrayList<>();
  private final Set<String> used = new HashSet<>();

  PlaceholderCheck(Study study, SimulatorSpec spec, List<String> template) {
    this.study = study;
    this.spec = spec;
    known.addAll(study.space().names());
    known.addAll(spec.options().keySet());
    known.addAll(BUILT_IN);
    spec.command().forEach(word -> scan(word, study.place(spec.key() + ".command")));
    spec.env().values().forEach(word -> scan(word, study.place(spec.key() + ".env")));
    for (int line = 0; line < template.size(); line++) {
      scan(template.get(line), spec.parameters().template() + ", line " + (line + 1));
    }
    checkParameters();
    for (String option : spec.options().keySet()) {
      if (!used.contains(option)) {
        throw study.error(
            spec.key() + ".options." + option,
            "the option " + option + " reaches the model nowhere.",
            "Put {" + option + "} in the command, its env or its template, or remove the option.");
      }
    }
  }

  boolean uses(String placeholder) {
    return used.contains(placeholder);
  }

  private void scan(String text, String place) {
    for (String name : Placeholders.in(text, known)) {
      if (!known.contains(name)) {
        throw new InputException(
            place,
            "{" + name + "} is not a placeholder.",
            Text.format(
                "%sThere are %s, the parameters and the options. Write {{%s}} to keep the braces.",
                Text.suggestion(name, known), String.join(", ", BUILT_IN), name));
      }
      if (Collections.frequency(known, name) > 1) {
        throw new InputException(
            place,
            "{" + name + "} could stand for two things.",
            "Rename the parameter or option that is called " + name + ".");
      }
      used.add(name);
    }
  }

  /** A parameter that the model never sees would look like one that does not matter. */
  private void checkParameters() {
    List<String> names = study.space().names();
    for (String name : spec.ignores()) {
      if (!names.contains(name)) {
        throw study.error(
            spec.key() + ".ignores",
            spec.key() + ".ignores has " + name + ", which is not a parameter.",
            Text.suggestion(name, names) + "The parameters are " + Text.list(names) + ".");
      }
    }
    boolean readsFile =
        switch (spec.parameters().form()) {
          case CSV, JSON -> true;
          case TEMPLATE -> false;
          case UNSTATED -> uses("parameters") || names.stream().noneMatch(this::uses);
        };
    List<String> lost =
        names.stream().filter(name -> !uses(name) && !spec.ignores().contains(name)).toList();
    if (!readsFile && !lost.isEmpty()) {
      Location template = spec.parameters().template();
      throw study.error(
          spec.key() + (template == null ? ".command" : ".parameters"),
          "these parameters reach the model nowhere: " + Text.list(lost) + ".",
          Text.format(
              "Put {%s} in %s, or list what this model does not take in %s.ignores.",
              lost.get(0),
              template == null ? "the command, or set parameters: csv" : template,
              spec.key()));
    }
  }
}
