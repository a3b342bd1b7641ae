package dev.winnow.api;

import dev.winnow.base.Supported;

/** The stage of the pipeline up to which a study is run. Each is the verb of the same name. */
@Supported
public enum Stage {
  COLLOCATE,
  REDUCE,
  TRAIN,
  MATCH,
  REPORT
}
