/**
 * The supported Java API: a Spark program runs a study's stages and gets Datasets back. Start from
 * {@link dev.winnow.api.WinnowStudy}; docs/reference/java-api.md is the guide.
 *
 * <p>Bad input is thrown as {@link dev.winnow.base.InputException}, and a workspace that is in use
 * or cannot be written as {@link dev.winnow.workspace.WorkspaceException}. No other class outside
 * this package is part of the API.
 */
package dev.winnow.api;
