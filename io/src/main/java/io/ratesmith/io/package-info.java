/** Reading and writing tables, studies, models and tariffs. Every file is written whole or not at all. */
@NullMarked
package io.ratesmith.io;

import org.jspecify.annotations.NullMarked;
