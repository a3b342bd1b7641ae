/** What every stage shares: the session, and the runner that reuses a stored result. */
package dev.winnow.stage.core;
