/** Takes a study through its waves, really or as a dry run, and draws up the summary. */
package dev.winnow.pipeline;
