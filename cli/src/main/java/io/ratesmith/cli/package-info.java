/** The command line: arguments in, text out. Its commands and flags are the interface, not its classes. */
@NullMarked
package io.ratesmith.cli;

import org.jspecify.annotations.NullMarked;
