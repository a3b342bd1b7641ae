/** Extracts a site array's environments, and runs its water columns. */
package dev.winnow.stage.sites;
