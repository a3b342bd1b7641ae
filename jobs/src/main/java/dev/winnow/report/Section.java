package dev.winnow.report;

import java.util.Optional;
import java.util.function.Function;

/**
 * One part of the report. The script {@code sections/ID.js} draws its data; an analysis adds its
 * own section with such a script and an entry in {@link Report}.
 *
 * @param id the name of its script, and its anchor in the page
 * @param data what the script is handed, as JSON; nothing if the study has no use for the section
 */
record Section(String id, Function<PublishedResult, Optional<?>> data) {}
