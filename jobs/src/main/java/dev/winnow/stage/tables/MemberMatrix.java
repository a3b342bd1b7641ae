package dev.winnow.stage.tables;

import dev.winnow.metric.Slice;

/**
 * Every member's values at a slice of one site's records, from which EOFs are found.
 *
 * @param site the site whose basis it belongs to, or an empty string
 * @param rows one for each member, then the observed values, then the weights
 * @param references a row for each reference run, whose mean stands as the observed values
 */
public record MemberMatrix(
    String site,
    String set,
    String calendar,
    Slice.Records records,
    double[][] rows,
    double[][] references) {}
