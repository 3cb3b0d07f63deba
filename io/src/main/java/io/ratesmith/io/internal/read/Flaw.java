package io.ratesmith.io.internal.read;

/**
 * Why a column is refused when it is used.
 *
 * @param entry a cell that shows it
 * @param cause the words that follow that cell in the message
 */
record Flaw(int entry, String cause, String remedy) {}
