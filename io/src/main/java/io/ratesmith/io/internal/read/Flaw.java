package io.ratesmith.io.internal.read;

import io.ratesmith.Reason;

/**
 * Why a column is refused when it is used.
 *
 * @param entry a cell that shows it
 * @param cause the words that follow that cell in the message
 */
record Flaw(Reason reason, int entry, String cause, String remedy) {}
