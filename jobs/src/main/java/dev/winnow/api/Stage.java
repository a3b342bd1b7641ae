package dev.winnow.api;

import dev.winnow.base.Supported;

/** How far to take a study. Each is the verb of the same name. */
@Supported
public enum Stage {
  COLLOCATE,
  REDUCE,
  TRAIN,
  MATCH,
  REPORT
}
