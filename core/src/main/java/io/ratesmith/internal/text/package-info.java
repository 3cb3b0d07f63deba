/** Words and numbers as people read them. Plain helpers for every module, and no API. */
@NullMarked
package io.ratesmith.internal.text;

import org.jspecify.annotations.NullMarked;
