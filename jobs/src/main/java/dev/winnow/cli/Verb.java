package dev.winnow.cli;

import java.io.IOException;

/** A subcommand of {@code winnow}. Its options are annotated fields. */
interface Verb {
  void execute(Winnow winnow) throws IOException;
}
